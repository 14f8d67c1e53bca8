import { isRefusal } from "../../game/refusal.js";
import { complete } from "../build/balance-tx.js";
import type { BuildRefusal, BuiltTx, Funds, ScriptSource } from "../build/tx-plan.js";
import { afterGameTxs, readObjects } from "../game-objects.js";
import { SLOT_MS, slotAt, slotStartMs } from "../ledger/networks-and-slots.js";
import type { Parameters } from "../ledger/protocol-parameters.js";
import { afterTxs, effectOf } from "../ledger/tx-hash-and-effects.js";
import { layoutOf, type Manifest, type ScriptRole, sourcesOf } from "../manifest.js";
import { manifestOf, PELLETS_PER_TX, planFounding, planPlacing } from "./deployment-plans.js";
import type { Edition, RoundSetup } from "./validator-edition-types.js";

export interface Deployment {
  readonly manifest: Manifest;
  /** To be signed and submitted in this order, before the round's start. Each spends the change of the one before. */
  readonly txs: readonly BuiltTx[];
}

/** Builds every transaction of a deployment at once, for a key that signs immediately. Prizes come from the wallet. */
export function buildDeployment(
  parameters: Parameters,
  edition: Edition,
  setup: RoundSetup,
  wallet: Funds,
  tipSlot: number,
): Deployment | BuildRefusal {
  const { network } = setup;
  const deadlineMs = Math.min(setup.startMs, slotStartMs(network, tipSlot) + network.horizonSlots * SLOT_MS);
  const { plan } = planFounding(parameters, edition, setup, slotAt(network, deadlineMs));
  const founding = complete(network, parameters, plan, wallet);
  if (isRefusal(founding)) return founding;

  const manifest = manifestOf(edition, setup, founding.hash);
  let effect = effectOf(founding.cbor);
  const scripts = sourcesOf(manifest, (role: ScriptRole): ScriptSource => {
    const reference = effect.outputs.find(({ ref }) => ref === role.reference);
    if (!reference?.script) throw new Error(`The founding transaction lacks the script ${role.hash}.`);
    return { script: reference.script, reference };
  });

  const txs = [founding];
  let [funds, objects, left] = [wallet, readObjects(manifest, effect.outputs), setup.pellets];
  while (left.length > 0 || objects.some(({ kind }) => kind === "unopened")) {
    funds = { ...funds, utxos: afterTxs(funds.utxos, [effect], ({ address }) => address === wallet.changeAddress) };
    const context = { manifest, layout: layoutOf(manifest), scripts, objects, parameters, deadlineMs };
    const action = planPlacing(context, left, PELLETS_PER_TX, setup.potLovelace, funds);
    const placing = complete(network, parameters, action.plan, funds);
    if (isRefusal(placing)) return placing;
    txs.push(placing);
    effect = effectOf(placing.cbor);
    objects = afterGameTxs(objects, [effect], (utxos) => readObjects(manifest, utxos));
    left = left.slice(PELLETS_PER_TX);
  }
  return { manifest, txs };
}
