// One transaction of an adventure, the lesson in signing that players know as the first flight.

import { planAdventureAction, planStart, TYPICAL_LOVELACE } from "../chain/actions/adventure.js";
import type { BuiltAction, TxCost } from "../chain/actions/build-action-tx.js";
import { buildPlan } from "../chain/actions/build-action-tx.js";
import { NO_PAYMENTS } from "../chain/actions/build-context.js";
import { codeOf } from "../chain/blueprint.js";
import { spendableLovelace, tooLittleAda } from "../chain/build/spendable-outputs.js";
import type { Funds } from "../chain/build/tx-plan.js";
import { slotAt } from "../chain/ledger/networks-and-slots.js";
import { scriptFrom } from "../chain/ledger/script.js";
import { lovelaceOf } from "../chain/ledger/value.js";
import type { AdventureChoice } from "../game/adventure-rules.js";
import { isEnding, judgeAdventure } from "../game/adventure-rules.js";
import { isRefusal } from "../game/refusal.js";
import type { RequestOf } from "../schemas/action-schema.js";
import type { AdventureAction } from "../schemas/adventure-action.js";
import { ADVENTURE_SCHEMA } from "../schemas/adventure-action.js";
import type { Adventure } from "../service/active-adventures.js";
import type { Services } from "../service/construct-services.js";
import { toOrigin } from "../service/core/outbox.js";
import type { Player } from "../service/core/player.js";
import { playerOf } from "../service/core/player.js";
import type { Refusal } from "../service/core/refusal.js";
import type { KindDefinition } from "../service/create-game-service.js";
import type { Draft, Kind, OutcomePost } from "../service/pipeline/kind-interface.js";
import { isSamePerson } from "../store/accounts.js";
import type { Text } from "../text/formatted-text.js";
import { lines } from "../text/formatted-text.js";
import { TRY_AGAIN } from "../words/action-titles-and-details.js";
import {
  ADVENTURE,
  adventureDetails,
  adventureLine,
  adventurePost,
  adventureTitle,
  adventureUndone,
  buttonsAt,
} from "../words/adventure.js";
import { BUTTONS, joinButton } from "../words/buttons.js";
import { DEPOSIT_RETURNS } from "../words/costs.js";

/** To sign and land one. No ship waits for it to pass, and a newcomer is slow. */
const WINDOW_MS = 10 * 60_000;
/** The deposit, five fees, and the collateral and change of the last. With less, a wallet could start and not finish. */
const WHOLE_ADVENTURE_LOVELACE = 3_700_000n;

function estimateOf(step: AdventureChoice, adventure: Adventure | undefined, isStarter: boolean): TxCost {
  if (!adventure)
    return { ...NO_PAYMENTS, feeLovelace: TYPICAL_LOVELACE.startFee, depositLovelace: TYPICAL_LOVELACE.deposit };
  const returned = isStarter && isEnding(step) ? lovelaceOf(adventure.track.utxo.value) : 0n;
  return { ...NO_PAYMENTS, feeLovelace: TYPICAL_LOVELACE.stepFee, depositLovelace: -returned };
}

function create({
  network,
  blueprint,
  store,
  clock,
  chainData,
  adventures,
  players,
}: Services): Kind<AdventureAction, RequestOf<typeof ADVENTURE_SCHEMA>> {
  function underWay(draft: Draft<AdventureAction>): Adventure | undefined {
    const [player, { isShared, startHash }] = [playerOf(store, draft), draft.action];
    return startHash ? adventures.startedBy(startHash, player.account) : adventures.find(player, isShared);
  }

  function build(
    { step, isShared }: AdventureAction,
    adventure: Adventure | undefined,
    isStarter: boolean,
    funds: Funds,
  ): BuiltAction | Refusal {
    const { parameters } = chainData;
    if (!adventure && spendableLovelace(funds) < WHOLE_ADVENTURE_LOVELACE)
      return tooLittleAda(funds, WHOLE_ADVENTURE_LOVELACE);
    const script = scriptFrom(codeOf(blueprint, "adventure"));
    const context = { network, parameters, script, upperSlot: slotAt(network, clock.nowMs + WINDOW_MS) };
    const plan =
      adventure && step !== "start"
        ? planAdventureAction(context, adventure.track, step, isStarter)
        : planStart(context, funds.changeAddress, isShared);
    return buildPlan(network, parameters, plan, funds);
  }

  /** After the adventure's end, invites the player to the channel's round. */
  function invitation(player: Player, text: Text): OutcomePost {
    const round = players.roundOf(player);
    if (isRefusal(round) || clock.nowMs >= round.terms.endMs) return { text: lines(text, ADVENTURE.noRound) };
    return {
      text: lines(text, ADVENTURE.nextRound(round.manifest.name)),
      buttons: [joinButton(round.terms), BUTTONS.rules].map((button) => ({ ...button, anyone: true })),
      roundId: round.id,
    };
  }

  return {
    isInRound: false,
    isFixed: true,
    windowMs: WINDOW_MS,
    depositReturns: DEPOSIT_RETURNS.adventure,
    ifLost: () => "redraft",
    title: (action) => ({ text: adventureTitle(action) }),
    retry: (action) => ({ label: TRY_AGAIN, line: adventureLine(action) }),
    fromRequest({ type, step, shared = false, id }, { player }) {
      if (id === undefined) return adventures.actionFor(player, step, shared);
      const named = adventures.startedBy(id, player.account);
      if (!named) return { refused: "adventure", why: "not-started" };
      return { type, step, isShared: named.track.isShared, startId: named.startId, startHash: id };
    },
    refresh: ({ action }) => adventures.catchUp(action),
    contendsFor: ({ action: { startId } }) => (startId === undefined ? undefined : `adventure ${startId}`),
    // A start spends nothing shared, so the node would take a second one.
    checkSigned: (intent, { needs }) =>
      needs.length === 0 && underWay(intent) ? { refused: "adventure", why: "started" } : undefined,
    notices: (intent, { isUndone }) => [
      { to: toOrigin(store, intent), notice: { type: "stride", intentId: intent.id, isUndone } },
    ],

    sharedOutputs(draft) {
      const adventure = underWay(draft);
      return adventure ? [adventure.track.utxo.ref] : [];
    },

    review(draft) {
      const { action } = draft;
      const found = underWay(draft);
      // A link that was made for one adventure must not move the next.
      const adventure = action.step === "start" || found?.startId === action.startId ? found : undefined;
      const isStarter = !adventure || isSamePerson(adventure.starter, playerOf(store, draft).account);
      const refusal = judgeAdventure(action.step, adventure?.track.position, isStarter);
      if (refusal) return refusal;
      return {
        estimate: estimateOf(action.step, adventure, isStarter),
        details: () => adventureDetails(action, adventure, isStarter),
        build: (funds) => build(action, adventure, isStarter, funds),
      };
    },

    post(intent, isUndone) {
      const [{ action }, player] = [intent, playerOf(store, intent)];
      if (isUndone) return { text: adventureUndone(action, player.account.name) };
      const position = adventures.trackAfter(intent)?.position;
      const text = adventurePost(action, player.account.name, position);
      if (position === undefined) return invitation(player, text);
      const buttons = buttonsAt(position, action.isShared).map((button) => ({ ...button, anyone: action.isShared }));
      // Whoever reads of another player's adventure can start their own.
      return { text, buttons: action.isShared ? buttons : [...buttons, { ...ADVENTURE.own, anyone: true }] };
    },
  };
}

export default { schema: ADVENTURE_SCHEMA, create } satisfies KindDefinition;
