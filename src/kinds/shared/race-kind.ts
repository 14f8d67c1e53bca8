// What all actions of a race share: the rules at the tip, the pilot token, and the cockpit.

import { isDeepStrictEqual } from "node:util";
import { LRUCache } from "lru-cache";
import type { z } from "zod";
import { buildAction, buildFlown } from "../../chain/actions/build-action-tx.js";
import type { RaceTx } from "../../chain/actions/build-context.js";
import { estimateCost } from "../../chain/actions/estimate-action-cost.js";
import { boardOf } from "../../chain/game-objects.js";
import { cockpitOf, isFlyable } from "../../game/autopilot-limits-and-legs.js";
import type { Board } from "../../game/board-types.js";
import type { Legal, RaceState } from "../../game/judge-actions.js";
import type { RuleRefusal } from "../../game/refusal.js";
import { isRefusal } from "../../game/refusal.js";
import type { Conditions, Risk } from "../../game/route-planner.js";
import type { RequestOf } from "../../schemas/action-schema.js";
import type { RACE_SCHEMAS, RaceAction } from "../../schemas/race-actions.js";
import { stopRoute } from "../../service/autopilot/stop-route.js";
import type { Services } from "../../service/construct-services.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Player } from "../../service/core/player.js";
import { playerOf } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { KindDefinition } from "../../service/create-game-service.js";
import { cached } from "../../service/limits/cache-get-or-make.js";
import type { Kind, Review } from "../../service/pipeline/kind-interface.js";
import type { Account } from "../../store/accounts.js";
import { isApiUser } from "../../store/accounts.js";
import { toJson } from "../../store/json-columns.js";
import type { Store } from "../../store/open-all-tables.js";
import type { Text } from "../../text/formatted-text.js";
import { detailsOf, retryOf, titleOf } from "../../words/action-titles-and-details.js";
import { unverifiedWarning } from "../../words/rounds.js";
import type { RaceRequester } from "./race-request-defaults.js";

const KEPT_RISKS = 1000;

type RaceSchema = (typeof RACE_SCHEMAS)[number];

/** The part of a race action's definition that uses the service. */
interface RaceHooks<A extends RaceAction, Request> extends Pick<Kind<A>, "contendsFor" | "notices" | "depositReturns"> {
  fromRequest(request: Request, requester: RaceRequester): A | Refusal;
  /** A reason of this bot's to refuse, which is checked before the rules. */
  precheck?(account: Account, round: Round, board: Board, action: A): Refusal | undefined;
  /** Returns the action to store. Runs before the ship's route is stopped. */
  annotate?(action: A, round: Round): A;
  chatNotes?(account: Account, round: Round): Text[];
  buttons?(action: A, round: Round): CommandButton[];
}

export interface RaceDefinition<
  A extends RaceAction = RaceAction,
  Request = RequestOf<RaceSchema>,
  L extends Legal = Legal,
> {
  readonly schema: RaceSchema & { readonly stored: z.ZodType<A>; readonly request: z.ZodType<Request> };
  judge(state: RaceState, action: NoInfer<A>): L | RuleRefusal;
  readonly tx: RaceTx<L>;
  /** Set if it can be done after the round's end, when the moderator may take the reference scripts back. */
  readonly outlastsRound?: boolean;
  /** How it would cost the ship its chance of reaching Asteria. */
  risk?(conditions: Conditions, legal: L): Risk | undefined;
  hooks(services: Services): RaceHooks<NoInfer<A>, NoInfer<Request>>;
}

const shipIn = (action: RaceAction): string | undefined => ("ship" in action ? action.ship : undefined);

/** The owner cannot sign for a cockpit that the bot keeps spending, so asking to sign stops the ship's route. */
function takeOverFromAutopilot(
  { store, outbox, rounds, autopilotAccess }: Services,
  account: Account,
  round: Round,
  ship: string,
): void {
  const cockpit = cockpitOf(rounds.board(round), ship);
  const activeRoute = cockpit && store.autopilot.activeRoute(round.id, ship);
  if (!activeRoute || !autopilotAccess.isOwner(account, round, cockpit)) return;
  // In the chat the reply says so, but a client's answer does not reach the pilot.
  if (isApiUser(account) && !activeRoute.isDone) stopRoute(store, outbox, activeRoute, { why: "taken-over" });
  else store.autopilot.removeActiveRoute(activeRoute);
}

/** A community's channel that follows no round starts to follow the practice round once somebody plays there. */
function followIfUnclaimed({ channels, plans }: Store, { account, channel }: Player, round: Round): void {
  const isUnclaimed = channel.communityId !== undefined && channels.followed(channel.id).length === 0;
  if (isUnclaimed && !isApiUser(account) && !plans.get(round.id)) channels.follow(channel.id, round.id);
}

function builderFor(
  services: Services,
  { tx, outlastsRound }: RaceDefinition,
  round: Round,
  legal: Legal,
  isFlown: boolean,
): Review["build"] {
  const { clock, contexts, pilotTokens, delegateHash: delegate } = services;
  return (funds, windowMs) => {
    const inline = outlastsRound === true && clock.nowMs + windowMs > round.terms.endMs;
    const context = { ...contexts.forRound(round, windowMs, { inline }), delegate };
    if (isFlown && isFlyable(legal)) return buildFlown(tx, context, legal, funds, clock.tip.slot);
    const built = buildAction(tx, context, legal, funds, clock.tip.slot);
    if (isRefusal(built) && built.refused === "no-pilot")
      pilotTokens.notice([{ unit: round.layout.pilotUnit(built.ship) }]);
    return built;
  };
}

function createKind(definition: RaceDefinition, services: Services): Kind<RaceAction, RequestOf<RaceSchema>> {
  const { store, rounds, clock, players, pendingView, routePlanner, autopilotAccess, signingWindowMs } = services;
  const { fromRequest, precheck, annotate, chatNotes, buttons, ...others } = definition.hooks(services);
  /** Finding a risk takes a search, and an open page asks every second. */
  const risks = new LRUCache<string, { risk: Risk | undefined }>({ max: KEPT_RISKS });

  function judge(account: Account, round: Round, board: Board, action: RaceAction): Legal | Refusal {
    const earlier = players.underWay(account.id, round, shipIn(action));
    if (earlier) return { refused: "busy", action: earlier };
    const verdict =
      precheck?.(account, round, board, action) ??
      definition.judge({ terms: round.terms, board, tipMs: clock.tipMs }, action);
    const limits = !isRefusal(verdict) && "autopilot" in verdict ? verdict.autopilot : undefined;
    return (limits && autopilotAccess.whyUseless(round, limits)) ?? verdict;
  }

  return {
    ...others,
    isInRound: true,
    subjectOf: shipIn,
    title: (action) => ({ text: titleOf(action) }),
    retry: retryOf,

    fromRequest: (request, { player: { account }, roundId = "", funds, namedKeys }) =>
      fromRequest(request, { account, round: rounds.get(roundId), funds, namedKeys }),

    review(draft, { countsPending }) {
      const { id, roundId = "", action, isFlown = false } = draft;
      const [round, { account }] = [rounds.get(roundId), playerOf(store, draft)];
      const board = countsPending ? boardOf(pendingView.objects(round)) : rounds.board(round);
      const legal = judge(account, round, board, action);
      if (isRefusal(legal))
        return legal.refused === "bad-amount" && id !== undefined ? { ...legal, wasAllowed: true } : legal;

      const cockpit = "ship" in action ? cockpitOf(board, action.ship) : undefined;
      const holdings = cockpit && autopilotAccess.holdings(round, cockpit.ship);
      const use = holdings && { ...holdings, isFlown, hasPrizes: cockpit.prizes.length > 0 };
      const findRisk = () => ({
        risk: definition.risk?.({ ...routePlanner.conditions(round), pellets: board.pellets }, legal),
      });
      return {
        estimate: estimateCost(definition.tx, round.manifest, legal, use),
        tokens: "ship" in legal && !cockpit ? [round.layout.pilotUnit(legal.ship.name)] : [],
        build: builderFor(services, definition, round, legal, isFlown),
        buttons: () => buttons?.(action, round) ?? [],
        details(where) {
          const { risk } = cached(risks, `${id} ${clock.tip.hash} ${toJson(action)}`, findRisk);
          const warning = unverifiedWarning(round);
          const details = detailsOf({ round, action, legal, cockpit, risk, warning, signingWindowMs }, clock.nowMs);
          return [...details, ...((where === "chat" && chatNotes?.(account, round)) || [])];
        },
      };
    },

    onDraft(draft, refusal) {
      const [round, player, ship] = [rounds.get(draft.roundId ?? ""), playerOf(store, draft), shipIn(draft.action)];
      const action = annotate?.(draft.action, round) ?? draft.action;
      const wantsToSign = !draft.isFlown && (!refusal || refusal.refused === "busy");
      if (wantsToSign && ship !== undefined) takeOverFromAutopilot(services, player.account, round, ship);
      if (!refusal) followIfUnclaimed(store, player, round);
      return action;
    },

    ifLost({ roundId = "", action, isFlown }) {
      if (!isFlown) return "redraft";
      // Autopilot sends a leg again, or says why it cannot. A leg of a route that was stopped waits to be asked for.
      const legs = store.autopilot.activeRoute(roundId, shipIn(action) ?? "")?.legs ?? [];
      return legs.some((leg) => isDeepStrictEqual(leg.action, action)) ? "silent" : "tell";
    },
  };
}

export function raceKind<A extends RaceAction, Request extends RequestOf<RaceSchema>, L extends Legal>(
  definition: RaceDefinition<A, Request, L>,
): KindDefinition & RaceDefinition {
  return { ...definition, create: (services) => createKind(definition, services) };
}
