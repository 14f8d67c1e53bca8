import type { FastifyReply } from "fastify";
import { cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import type { Ship } from "../../game/board-types.js";
import { faultOf } from "../../game/tournament-admission-rules.js";
import {
  type RegistrationsAnswer,
  type RoundSummary,
  registrationsQuery,
  type Ship as WireShip,
} from "../../schemas/api.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { ApiGame, GameView } from "../../service/game-service-interfaces.js";
import { isVerified } from "../../service/moderating/round-imports.js";
import { manifestSchema } from "../../service/re-exported-types.js";
import { sendError } from "../server/create-base-app.js";
import { ENDPOINTS, type Endpoint } from "./endpoint-definitions.js";
import type { EndpointResult, EndpointRouter } from "./endpoint-router.js";
import { prizeOf } from "./to-json.js";

/** A round is public from the block that opens it. */
export function openedRound({ rounds }: GameView, id: string): Round | undefined {
  const round = rounds.find(id);
  return round && rounds.hasPassed(round, "opened") ? round : undefined;
}

export function sendNoRound(reply: FastifyReply): FastifyReply {
  return sendError(reply, 404, "no-round", "There is no round with this id.");
}

export function shipOf({ rounds, autopilotAccess }: ApiGame, round: Round, ship: Ship): WireShip {
  const { name, cell, fuel, readyAtMs } = ship;
  const cockpit = cockpitOf(rounds.board(round), name);
  const autopilot = cockpit && {
    owner: cockpit.owner.address,
    delegate: cockpit.delegate,
    budgetLovelace: String(autopilotAccess.holdings(round, name)?.budgetLovelace ?? 0n),
    feeCapLovelace: String(cockpit.feeCapLovelace),
    expiresAt: cockpit.expiresMs,
  };
  const pilotUnit = round.layout.pilotUnit(name);
  return { name, ...cell, fuel, readyAt: readyAtMs, pilotUnit, autopilot: autopilot ?? null };
}

/** What anyone may read of a round. All of it comes from the local view. */
export function roundRoutes(api: EndpointRouter, game: ApiGame): void {
  const summaryOf = (round: Round): RoundSummary => {
    const { name, network, edition, rules, startMs, endMs, tournament } = manifestSchema.encode(round.manifest);
    const potLovelace = String(game.rounds.board(round).pot?.lovelace ?? 0n);
    return {
      id: round.id,
      name,
      network,
      edition,
      verified: isVerified(round.manifest),
      entry: tournament ? "tournament" : "open",
      rules,
      startMs,
      endMs,
      potLovelace,
    };
  };
  const get = <E extends Endpoint>(
    endpoint: E,
    answer: (round: Round, reply: FastifyReply, query: unknown) => EndpointResult<E>,
  ): void =>
    api.open(endpoint, ({ params, query }, reply) => {
      const round = openedRound(game, params.id ?? "");
      return round ? answer(round, reply, query) : sendNoRound(reply);
    });

  api.open(ENDPOINTS.rounds, () => ({ rounds: game.rounds.opened().map(summaryOf) }));
  get(ENDPOINTS.round, (round) => {
    const { ships, pellets } = game.rounds.board(round);
    return {
      ...summaryOf(round),
      shipAddress: round.layout.shipAddress,
      shipPolicy: round.manifest.scripts.shipPolicy.hash,
      autopilot: !game.autopilotAccess.unavailable(round),
      ships: ships.map((ship) => shipOf(game, round, ship)),
      pellets: pellets.map(({ cell, fuel, prizes }) => ({ ...cell, fuel, prizes: prizes.map(prizeOf) })),
    };
  });
  get(ENDPOINTS.leaderboard, (round) => ({
    results: game.leaderboards.standings(round).map((placing, index) => ({
      rank: index + 1,
      ship: placing.ship,
      ...("steps" in placing
        ? { steps: placing.steps, fuel: placing.fuel }
        : { minedLovelace: String(placing.minedLovelace) }),
    })),
  }));
  get(ENDPOINTS.registrations, (round, _reply, query): RegistrationsAnswer | ClientRefusal => {
    const { valid, limit, page, cursor } = registrationsQuery.parse(query);
    const { terms } = round;
    const { entryFeeLovelace } = terms.rules;
    const depositLovelace = terms.tournament?.depositLovelace ?? 0n;
    const all = (game.rounds.board(round).registrations ?? []).filter(
      (one) => valid === undefined || valid === !faultOf(terms, one),
    );
    // A cursor is an outputRef, without the "#" that would end a URL's query.
    const rest = cursor
      ? game.registrants.after(round.id, cursor.replace("_", "#"), all)
      : all.slice((page - 1) * limit);
    if (!rest) return { refused: "bad-cursor" };
    const results = rest.slice(0, limit).map((one) => ({
      address: one.payout?.address ?? null,
      outputRef: one.id,
      valid: !faultOf(terms, one),
      fault: faultOf(terms, one) ?? null,
      cell: one.cell ?? null,
      paidLovelace: String(one.paidLovelace),
      paidFeesLovelace: String(one.paidLovelace > depositLovelace ? one.paidLovelace - depositLovelace : 0n),
    }));
    return {
      entryFeeLovelace: String(entryFeeLovelace),
      depositLovelace: String(depositLovelace),
      total: all.length,
      nextCursor: (rest.length > limit && results.at(-1)?.outputRef.replace("#", "_")) || null,
      results,
    };
  });
  get(ENDPOINTS.manifest, (round) => manifestSchema.encode(round.manifest));
  get(ENDPOINTS.manifestFile, (round, reply) =>
    reply
      .type("application/json")
      .header("content-disposition", `attachment; filename="${round.id}.json"`)
      .send(`${JSON.stringify(manifestSchema.encode(round.manifest), undefined, 2)}\n`),
  );
  get(ENDPOINTS.board, async (round, reply) => {
    const { png } = await game.namelessPictures.ofBoard(round);
    return reply.type("image/png").send(png);
  });
  get(ENDPOINTS.replay, async (round, reply) => {
    const replay = await game.namelessPictures.replayOf(round);
    return replay
      ? reply.type("image/gif").send(replay.gif)
      : sendError(reply, 404, "no-replay", "No ship has joined this round yet, so there is nothing to replay.");
  });
}
