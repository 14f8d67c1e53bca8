// The cockpit's script and datum, as onchain/README.md has them.
import type { Cockpit } from "../game/board-types.js";
import { type Blueprint, codeOf } from "./blueprint.js";
import { capped } from "./datums-and-redeemers.js";
import { addressData, addressFromData } from "./ledger/address.js";
import type { Network } from "./ledger/networks-and-slots.js";
import { constr, decodeFields, encodeData } from "./ledger/plutus-data.js";
import { applyParameters, type Script } from "./ledger/script.js";
import type { Utxo } from "./ledger/utxo.js";
import { lovelaceOf, tokensOf } from "./ledger/value.js";
import type { Layout, Manifest } from "./manifest.js";

export const COCKPIT_REDEEMERS = { fly: constr(0), reclaim: constr(1) } as const;

/** Nothing on TxPipe's validators: they count a transaction's script inputs, and a cockpit is one too many. */
export function cockpitScript(blueprint: Blueprint, { edition, scripts, rules }: Manifest): Script | undefined {
  if (edition !== "asteria-bot") return undefined;
  return applyParameters(codeOf(blueprint, "cockpit"), [scripts.shipPolicy.hash, scripts.pot.hash, rules.minePercent]);
}

export interface CockpitDatum extends Pick<Cockpit, "ship" | "delegate" | "expiresMs" | "feeCapLovelace"> {
  readonly ownerAddress: string;
  /** What mining may leave in a pot that is too small to give the full share. */
  readonly potFloorLovelace: bigint;
}

export function encodeCockpit(datum: CockpitDatum): string {
  const { ownerAddress, delegate, expiresMs, feeCapLovelace, ship, potFloorLovelace } = datum;
  const shipHex = Buffer.from(ship).toString("hex");
  return encodeData(
    constr(0, addressData(ownerAddress), delegate, expiresMs, feeCapLovelace, shipHex, potFloorLovelace),
  );
}

/** Takes as many bytes in CBOR as a usual cap, so that the fee is the same. */
const NO_CAP_LOVELACE = 2n ** 32n - 1n;

/** The same output as if it had no fee cap. No such output exists, so it serves only to learn a fee. */
export function uncapped(utxo: Utxo, cockpit: Cockpit): Utxo {
  const potFloor = decodeFields(utxo.datum).at(-1);
  const datum = encodeCockpit({
    ...cockpit,
    ownerAddress: cockpit.owner.address,
    feeCapLovelace: NO_CAP_LOVELACE,
    potFloorLovelace: typeof potFloor === "bigint" ? potFloor : 0n,
  });
  return { ...utxo, datum };
}

/** Nothing unless it is well formed and holds the pilot token of the ship that it names. */
export function readCockpit(network: Network, layout: Layout, { datum, value, scriptHash }: Utxo): Cockpit | undefined {
  const [ownerData, delegate, expiry, feeCapLovelace, shipHex, potFloor, ...rest] = decodeFields(datum);
  const owner = addressFromData(network, ownerData);
  if (!owner?.isExact || typeof delegate !== "string" || typeof shipHex !== "string" || rest.length > 0)
    return undefined;
  if (typeof expiry !== "bigint" || typeof feeCapLovelace !== "bigint" || typeof potFloor !== "bigint")
    return undefined;
  const ship = Buffer.from(shipHex, "hex").toString();
  if (!/^SHIP\d+$/.test(ship) || !value.has(layout.pilotUnit(ship)) || scriptHash) return undefined;
  return {
    ship,
    owner: { address: owner.bech32, key: owner.paymentKey },
    delegate,
    expiresMs: capped(expiry),
    feeCapLovelace,
    lovelace: lovelaceOf(value),
    prizes: [...tokensOf(value)].flatMap(([unit, amount]) => (unit === layout.pilotUnit(ship) ? [] : { unit, amount })),
  };
}
