import type { Mint, Spend } from "../build/tx-plan.js";
import { REDEEMERS } from "../datums-and-redeemers.js";
import type { GameObject } from "../game-objects.js";
import { networkNamed, slotFrom } from "../ledger/networks-and-slots.js";
import { constr } from "../ledger/plutus-data.js";
import { scriptFrom } from "../ledger/script.js";
import { amountOf, lovelaceOf, sum, token } from "../ledger/value.js";
import { type ActionPlan, type BuildContext, deadlineSlotOf } from "./build-context.js";

/** What closing returns to the moderator. Ships, cockpits and registrations are their owners'. */
export function closable(objects: readonly GameObject[]): GameObject[] {
  return objects.filter(({ kind }) => kind !== "ship" && kind !== "cockpit" && kind !== "registration");
}

/**
 * Dolos rejects a transaction that runs a script from an output which it spends, although the ledger allows that. So
 * the scripts go last. Before the end, the vault opens only together with the unopened pot: the pot's own script is then
 * left until the end.
 */
function withoutScriptsInUse({ scripts }: BuildContext, left: readonly GameObject[]): readonly GameObject[] {
  const has = (wanted: GameObject["kind"]): boolean => left.some(({ kind }) => kind === wanted);
  if (!has("unopened")) return has("pot") || has("pellet") ? left.filter(({ kind }) => kind !== "reference") : left;
  if (has("pellet")) return left.filter(({ kind }) => kind === "pellet");
  return left.filter(({ utxo }) => utxo.scriptHash !== scripts.pot.script.hash);
}

/**
 * One transaction of closing a round of our edition, after its end or before it was opened. It spends at most
 * `mostPellets` pellets. The last transaction also spends the pot and the reference scripts, which earlier ones need.
 */
export function planClose(context: BuildContext, mostPellets: number, isForDolos = false): ActionPlan {
  const { manifest, layout, scripts, objects } = context;
  const { origin, markers, endMs } = manifest;
  if (!origin?.vault || endMs === null) throw new Error("Only a round of our edition can be closed.");

  const pellets = objects.filter(({ kind }) => kind === "pellet");
  const batch = pellets.length > mostPellets ? pellets.slice(0, mostPellets) : closable(objects);
  const taken = isForDolos ? withoutScriptsInUse(context, batch) : batch;
  const vault = { script: scriptFrom(origin.vault) };
  const spends = taken.map(({ kind, utxo }): Spend => {
    if (kind === "pellet") return { utxo, source: scripts.pellet, redeemer: REDEEMERS.closePellet };
    if (kind !== "reference") return { utxo, source: scripts.pot, redeemer: REDEEMERS.closePot };
    // A script on a spent output is paid for, and evaluated, like a referenced one.
    const script = Object.values(scripts).find((source) => source?.script.hash === utxo.scriptHash)?.script;
    return { utxo: { ...utxo, script }, source: vault, redeemer: constr(0) };
  });

  const returned = sum(...taken.map(({ utxo }) => utxo.value));
  const burn = (unit: string, source: Mint["source"]): Mint[] =>
    returned.has(unit) ? [{ value: token(unit, -amountOf(returned, unit)), source, redeemer: REDEEMERS.burn }] : [];
  const unopened = objects.find(({ kind }) => kind === "unopened");
  const potLovelace = taken.find((object) => object.kind === "pot")?.pot.lovelace ?? 0n;
  return {
    payments: { potLovelace: -potLovelace, depositLovelace: potLovelace - lovelaceOf(returned) },
    plan: {
      spends,
      references: unopened ? [unopened.utxo] : [],
      mints: [
        ...burn(markers.pot, scripts.pot),
        ...burn(markers.pellet, scripts.pellet),
        ...burn(layout.fuelUnit, scripts.fuelPolicy),
      ],
      outputs: [],
      signers: [origin.moderator],
      lowerSlot: unopened ? undefined : slotFrom(networkNamed(manifest.network), endMs),
      upperSlot: deadlineSlotOf(context),
    },
  };
}
