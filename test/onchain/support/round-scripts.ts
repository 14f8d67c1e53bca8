// A round's scripts, tokens and datums, spelled out from onchain/README.md rather than taken from src/chain/datums-and-redeemers.ts.
import { readFileSync } from "node:fs";
import { cst } from "@meshsdk/core";
import { type Blueprint, codeOf, parseBlueprint } from "../../../src/chain/blueprint.js";
import { SigningKey } from "../../../src/chain/keys/signing-key.js";
import { scriptAddress } from "../../../src/chain/ledger/address.js";
import { NETWORKS, slotStartMs } from "../../../src/chain/ledger/networks-and-slots.js";
import { constr, encodeData } from "../../../src/chain/ledger/plutus-data.js";
import { applyParameters, type Script, scriptFrom } from "../../../src/chain/ledger/script.js";
import { splitRef } from "../../../src/chain/ledger/utxo.js";
import { token, unitOf, type Value } from "../../../src/chain/ledger/value.js";
import type { Cell } from "../../../src/game/cell.js";
import type { Rules } from "../../../src/game/rules.js";

export const NETWORK = NETWORKS.devnet;

export const msOf = (slot: number): number => slotStartMs(NETWORK, slot);
export const hex = (text: string): string => Buffer.from(text).toString("hex");
export const addressOf = (script: Script): string => scriptAddress(NETWORK, script.hash);
export const tokens = (policy: Script, name: string, amount: number): Value => token(unitOf(policy.hash, name), amount);

export function committedBlueprint(): Blueprint {
  return parseBlueprint(readFileSync(new URL("../../../onchain/plutus.json", import.meta.url), "utf8"));
}

export interface Wallet {
  readonly key: SigningKey;
  readonly address: string;
}

function walletOf(seedByte: number): Wallet {
  const key = new SigningKey(Buffer.alloc(32, seedByte));
  const address = cst.buildEnterpriseAddress(NETWORK.id, cst.Hash28ByteBase16(key.hash)).toAddress().toBech32();
  return { key, address };
}

export const MODERATOR = walletOf(1);
export const PILOT = walletOf(2);
export const STRANGER = walletOf(3);
export const RIVAL = walletOf(4);
export const WALLETS = [MODERATOR, PILOT, STRANGER, RIVAL];
/** Holds the key that cockpits name. */
export const DELEGATE = RIVAL;
/** What the delegate's key has earned as a stake key: ADA that can enter a transaction by no input. */
export const REWARDS_LOVELACE = 2_000_000n;

/** `(lam _ (con unit ()))`, which allows everything: the policy of dust and prizes, and a cheat's own script. */
export const ANYTHING = scriptFrom("450101002499");
export const DUST = tokens(ANYTHING, "DUST", 1);

/** The script's address with a stake part, which earns the stranger rewards. */
export function stakedAddressOf(script: Script): string {
  // CIP-19's header 1 is a script with a stake key.
  return cst.Address.fromBytes(cst.HexBlob(`1${NETWORK.id}${script.hash}${STRANGER.key.hash}`)).toBech32();
}

export const MINT = constr(0);
export const BURN = constr(1);

export interface RoundTerms {
  readonly rules: Rules;
  readonly startSlot: number;
  readonly endSlot: number;
  readonly seed: string;
  readonly isTournament?: boolean;
}

export interface Round extends RoundTerms {
  readonly pot: Script;
  readonly pellet: Script;
  readonly ship: Script;
  readonly vault: Script;
  readonly cockpit: Script;
  /** Only a tournament's pot knows of it. */
  readonly registration: Script;
  /** The same for every round. */
  readonly adventure: Script;
}

export function roundOf(blueprint: Blueprint, terms: RoundTerms): Round {
  const { entryFeeLovelace, minePercent, leastDistance, startingFuel, speed, tankFuel, fuelPerStep } = terms.rules;
  const [moderator, start, end] = [MODERATOR.key.hash, msOf(terms.startSlot), msOf(terms.endSlot)];
  const { txHash, index } = splitRef(terms.seed);
  const apply = (name: string, ...parameters: Parameters<typeof applyParameters>[1]) =>
    applyParameters(codeOf(blueprint, name), parameters);

  const seed = constr(0, txHash, index);
  const registration = apply("registration", seed);
  const potRules = [entryFeeLovelace, minePercent, leastDistance, startingFuel];
  const pot = apply("pot", seed, moderator, start, end, ...potRules, terms.isTournament ? registration.hash : "");
  const pellet = apply("pellet", pot.hash, moderator, start, end);
  const ship = apply("ship", pot.hash, pellet.hash, end, speed.steps, speed.ms, tankFuel, fuelPerStep);
  return {
    ...terms,
    pot,
    pellet,
    ship,
    registration,
    adventure: scriptFrom(codeOf(blueprint, "adventure")),
    vault: apply("vault", pot.hash, moderator, end),
    cockpit: apply("cockpit", ship.hash, pot.hash, minePercent),
  };
}

export const datum = (...fields: Parameters<typeof constr>[1][]): string => encodeData(constr(0, ...fields));

export const potDatum = (shipCount: number, shipPolicy: Script): string => datum(shipCount, shipPolicy.hash);

export const unopenedDatum = (shipPolicy: Script): string => encodeData(constr(1, shipPolicy.hash));

export const pelletDatum = ({ x, y }: Cell, shipPolicy: Script): string => datum(x, y, shipPolicy.hash);

export const shipDatum = (number: number, { x, y }: Cell, readyAtMs: number): string =>
  datum(x, y, hex(`SHIP${number}`), hex(`PILOT${number}`), readyAtMs);
