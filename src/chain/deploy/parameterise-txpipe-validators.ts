import type { Rules } from "../../game/rules.js";
import { type Blueprint, codeOf } from "../blueprint.js";
import { nativePolicyOf, signedBy } from "../ledger/key-minting-policy.js";
import { slotAt } from "../ledger/networks-and-slots.js";
import { constr } from "../ledger/plutus-data.js";
import { applyParameters } from "../ledger/script.js";
import { nameHexOf, policyOf, token, unitOf } from "../ledger/value.js";
import type { Edition, RoundSetup } from "./validator-edition-types.js";

export function txPipeScripts(blueprint: Blueprint, rules: Rules, adminUnit: string) {
  const admin = constr(0, policyOf(adminUnit), nameHexOf(adminUnit));

  const pellet = applyParameters(codeOf(blueprint, "pellet"), [admin]);
  const pot = applyParameters(codeOf(blueprint, "asteria"), [
    pellet.hash,
    admin,
    rules.entryFeeLovelace,
    rules.minePercent,
    rules.leastDistance,
    rules.startingFuel,
  ]);
  const ship = applyParameters(codeOf(blueprint, "spacetime"), [
    pellet.hash,
    pot.hash,
    admin,
    constr(0, rules.speed.steps, rules.speed.ms),
    rules.tankFuel,
    rules.fuelPerStep,
  ]);
  return { pot, ship, pellet, vault: applyParameters(codeOf(blueprint, "deploy"), [admin]) };
}

/** TxPipe's validators. One admin token marks the pot and the pellets, and whoever holds one rules the round. */
export function txPipeEdition(
  blueprint: Blueprint,
  { network, rules, startMs, moderator, pellets }: RoundSetup,
): Edition {
  const policy = signedBy(moderator, slotAt(network, startMs));
  const adminUnit = unitOf(nativePolicyOf(policy), "auth");
  return {
    name: "txpipe",
    ...txPipeScripts(blueprint, rules, adminUnit),
    fuelPolicy: "pellet",
    markers: { pot: adminUnit, pellet: adminUnit },
    // One for the pot, one for each pellet, and one that stays with the admin.
    founding: { nativeMint: { scriptCbor: policy, value: token(adminUnit, pellets.length + 2) } },
  };
}
