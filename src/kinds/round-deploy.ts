// Puts a round on the chain: first its scripts and an unopened pot, then its pellets, and last the prize.

import type { BuiltAction } from "../chain/actions/build-action-tx.js";
import { buildBatch, buildPlan } from "../chain/actions/build-action-tx.js";
import { spendable, tooLittleAda } from "../chain/build/spendable-outputs.js";
import type { Funds } from "../chain/build/tx-plan.js";
import { manifestOf, PELLETS_PER_TX, planFounding, planPlacing } from "../chain/deploy/deployment-plans.js";
import { ownEdition } from "../chain/deploy/parameterise-own-validators.js";
import { parseKeyAddress } from "../chain/ledger/address.js";
import { slotAt } from "../chain/ledger/networks-and-slots.js";
import type { Utxo } from "../chain/ledger/utxo.js";
import { lovelaceOf, negate, sum, tokensOf, valueFrom } from "../chain/ledger/value.js";
import { LOVELACE_PER_ADA } from "../game/format-ada.js";
import { isRefusal } from "../game/refusal.js";
import { DEPLOY } from "../schemas/moderator-actions.js";
import type { Services } from "../service/construct-services.js";
import type { Refusal } from "../service/core/refusal.js";
import type { RemainingWork } from "../service/moderating/moderator-jobs.js";
import { DEPOSIT_RETURNS } from "../words/costs.js";
import { JOB_WINDOW_MS, jobKind } from "./shared/job-kind.js";

/** For the change, for collateral, and for the estimate's error. */
const SPARE_LOVELACE = 5n * LOVELACE_PER_ADA;

type Deploying = Extract<RemainingWork, { type: "deploy" }>;

/** Why the wallet could not pay for the whole deployment. It is checked first, so that none stops half-way. */
function shortfall({ estimate, pellets }: Deploying, funds: Funds): Refusal | undefined {
  const held = sum(...spendable(funds).utxos.map(({ value }) => value));
  const prizes = valueFrom(
    pellets.flatMap((pellet) => pellet.prizes.map(({ unit, amount }) => [unit, amount] as const)),
  );
  const [unit, missing = 0n] = [...tokensOf(sum(prizes, negate(held)))].find(([, amount]) => amount > 0n) ?? [];
  if (unit !== undefined) return { refused: "missing-token", unit, missing };
  const neededLovelace = estimate.feeLovelace + estimate.depositLovelace + estimate.potLovelace + SPARE_LOVELACE;
  return lovelaceOf(held) < neededLovelace ? tooLittleAda(funds, neededLovelace) : undefined;
}

/** The round's scripts depend on the output that this spends, so its manifest is known only now. */
function buildFounding(
  { plan, pellets }: Deploying,
  funds: Funds,
  { network, blueprint, chainData, clock, rounds }: Services,
): BuiltAction | Refusal {
  const lateness = ({ ref }: Utxo): number => (funds.unreported?.has(ref) ? 1 : 0);
  const [seed] = spendable(funds).utxos.toSorted(
    (a, b) =>
      Number(!b.scriptHash) - Number(!a.scriptHash) ||
      lateness(a) - lateness(b) ||
      a.value.size - b.value.size ||
      Number(lovelaceOf(b.value) - lovelaceOf(a.value)),
  );
  const moderator = seed && parseKeyAddress(seed.address)?.paymentKey;
  if (!seed || !moderator) return { refused: "bad-wallet" };
  const setup = { ...plan.terms, name: plan.name, network, potLovelace: plan.potLovelace, pellets, moderator, seed };
  const edition = ownEdition(blueprint, setup);
  const upperSlot = slotAt(network, Math.min(clock.nowMs + JOB_WINDOW_MS, setup.startMs));
  const { parameters } = chainData;
  const built = buildPlan(network, parameters, planFounding(parameters, edition, setup, upperSlot), funds);
  if (!isRefusal(built)) rounds.put(plan.roundId, manifestOf(edition, setup, built.hash));
  return built;
}

export default jobKind({
  schema: DEPLOY,
  depositReturns: DEPOSIT_RETURNS.round,
  isOwn: (work) => work.type === "deploy",
  build(work, funds, loadContext, services) {
    if (!work.isFounded) return shortfall(work, funds) ?? buildFounding(work, funds, services);
    const context = loadContext();
    return buildBatch(context, funds, PELLETS_PER_TX, (most) =>
      planPlacing(context, work.pellets, most, work.plan.potLovelace, funds),
    );
  },
});
