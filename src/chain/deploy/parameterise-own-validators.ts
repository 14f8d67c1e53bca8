import { type Blueprint, codeOf } from "../blueprint.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import { constr } from "../ledger/plutus-data.js";
import { applyParameters } from "../ledger/script.js";
import { splitRef } from "../ledger/utxo.js";
import { token, unitOf } from "../ledger/value.js";
import type { Edition, RoundIdentity } from "./validator-edition-types.js";

/** The validators of onchain/. */
export function ownEdition(
  blueprint: Blueprint,
  { rules, startMs, endMs, moderator, seed, tournament }: RoundIdentity,
): Edition {
  const { txHash, index } = splitRef(seed.ref);
  const seedData = constr(0, txHash, index);
  const registration = tournament && applyParameters(codeOf(blueprint, "registration"), [seedData]);
  const pot = applyParameters(codeOf(blueprint, "pot"), [
    seedData,
    moderator,
    startMs,
    endMs,
    rules.entryFeeLovelace,
    rules.minePercent,
    rules.leastDistance,
    rules.startingFuel,
    registration?.hash ?? "",
  ]);
  const pellet = applyParameters(codeOf(blueprint, "pellet"), [pot.hash, moderator, startMs, endMs]);
  const ship = applyParameters(codeOf(blueprint, "ship"), [
    pot.hash,
    pellet.hash,
    endMs,
    rules.speed.steps,
    rules.speed.ms,
    rules.tankFuel,
    rules.fuelPerStep,
  ]);
  const markers = { pot: unitOf(pot.hash, "POT"), pellet: unitOf(pellet.hash, "PELLET") };
  return {
    name: "asteria-bot",
    pot,
    ship,
    pellet,
    registration,
    vault: applyParameters(codeOf(blueprint, "vault"), [pot.hash, moderator, endMs]),
    fuelPolicy: "ship",
    markers,
    founding: { mints: [{ value: token(markers.pot, 1), source: { script: pot }, redeemer: REDEEMERS.mint }] },
  };
}
