// Estimates what deploying, admitting and closing cost, before any wallet is known. A test compares the estimates with
// real transactions.
import type { Placement } from "../../game/board-types.js";
import type { TxCost } from "../actions/build-action-tx.js";
import { NO_PAYMENTS } from "../actions/build-context.js";
import { FUEL } from "../datums-and-redeemers.js";
import { scriptAddress } from "../ledger/address.js";
import { NETWORKS } from "../ledger/networks-and-slots.js";
import type { Parameters } from "../ledger/protocol-parameters.js";
import { lovelaceOf, unitOf } from "../ledger/value.js";
import { PELLETS_PER_TX, pelletOutput } from "./deployment-plans.js";

/** Tried first. A transaction takes fewer if that many do not fit. */
export const ENTRIES_PER_TX = 8;
export const CLOSED_PER_TX = 20;

const TYPICAL_LOVELACE = {
  founding: { open: 800_000n, tournament: 840_000n },
  placing: { tx: 260_000n, pellet: 17_000n },
  admitting: { tx: 260_000n, entry: 70_000n },
  closing: { tx: 220_000n, pellet: 23_000n, last: 100_000n },
} as const;
/** What the reference scripts' outputs take on the ledger, overhead included. */
const REFERENCE_BYTES = { open: 8680, tournament: 9560 };
/** A ship at its largest, and a pilot token on an address with a stake part. */
const REGISTRATION_BYTES = 600;

export const placingTxs = (pellets: number): number => Math.max(1, Math.ceil(pellets / PELLETS_PER_TX));
export const admittingTxs = (entries: number): number => Math.ceil(entries / ENTRIES_PER_TX);
export const closingTxs = (pellets: number): number => Math.max(1, Math.ceil(pellets / CLOSED_PER_TX));

/** What a registration locks besides the entry fee. It is fixed with the round, so that all agree on who underpaid. */
export function registrationDeposit(parameters: Parameters): bigint {
  const step = 100_000;
  return BigInt(Math.ceil((REGISTRATION_BYTES * parameters.lovelacePerUtxoByte) / step) * step);
}

function pelletDeposits(parameters: Parameters, pellets: readonly Placement[]): bigint {
  const [marker, ship] = ["00".repeat(28), "01".repeat(28)];
  const round = {
    address: scriptAddress(NETWORKS.devnet, marker),
    markerUnit: unitOf(marker, "PELLET"),
    fuelUnit: unitOf(ship, FUEL),
    shipPolicy: ship,
  };
  // Pellets whose numbers take the same bytes lock the same, and encoding each of thousands would hold up the bot.
  const width = (number: number): number =>
    [24, 256, 65_536, 2 ** 32].filter((limit) => (number < 0 ? -number - 1 : number) >= limit).length;
  const known = new Map<string, bigint>();
  return pellets.reduce((total, pellet) => {
    const { cell, fuel, prizes } = pellet;
    const prizeSizes = prizes.map(({ unit, amount }) => `${unit.length}/${width(Number(amount))}`);
    const size = [width(cell.x), width(cell.y), width(fuel), ...prizeSizes].join();
    const lovelace = known.get(size) ?? lovelaceOf(pelletOutput(parameters, round, pellet).value);
    known.set(size, lovelace);
    return total + lovelace;
  }, 0n);
}

/** The cost of placing these pellets and opening the round. It includes the founding transaction unless `isFounded`. */
export function estimateDeploying(
  parameters: Parameters,
  work: { pellets: readonly Placement[]; potLovelace: bigint; isTournament: boolean; isFounded: boolean },
): TxCost {
  const { pellets, potLovelace, isFounded } = work;
  const entry = work.isTournament ? "tournament" : "open";
  const { founding, placing } = TYPICAL_LOVELACE;
  const placingFee = BigInt(placingTxs(pellets.length)) * placing.tx + BigInt(pellets.length) * placing.pellet;
  const referenceDeposit = BigInt(REFERENCE_BYTES[entry] * parameters.lovelacePerUtxoByte);
  return {
    ...NO_PAYMENTS,
    potLovelace,
    feeLovelace: placingFee + (isFounded ? 0n : founding[entry]),
    depositLovelace: pelletDeposits(parameters, pellets) + (isFounded ? 0n : referenceDeposit),
  };
}

export function estimateAdmitting(entries: number): TxCost {
  const { tx, entry } = TYPICAL_LOVELACE.admitting;
  return { ...NO_PAYMENTS, feeLovelace: BigInt(admittingTxs(entries)) * tx + BigInt(entries) * entry };
}

export function estimateClosing(pellets: number, potLovelace: bigint, depositLovelace: bigint): TxCost {
  const { tx, pellet, last } = TYPICAL_LOVELACE.closing;
  const feeLovelace = BigInt(closingTxs(pellets)) * tx + BigInt(pellets) * pellet + last;
  return { ...NO_PAYMENTS, feeLovelace, potLovelace: -potLovelace, depositLovelace: -depositLovelace };
}
