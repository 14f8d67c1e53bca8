import type { FastifyInstance, FastifyReply } from "fastify";
import { z } from "zod";
import { faultOf } from "../game/tournament.js";
import type { Game } from "../service/game.js";
import { isVerified } from "../service/imports.js";
import type { Round } from "../service/rounds.js";
import { manifestSchema } from "../service/vocabulary.js";
import { sendError } from "./app.js";

const blankAsUnset = (value: unknown): unknown => (value === "" ? undefined : value);
const registrationsQuery = z.object({
  valid: z.preprocess(blankAsUnset, z.stringbool().optional()),
  limit: z.preprocess(blankAsUnset, z.coerce.number().int().min(1).max(100).default(100)),
  page: z.preprocess(blankAsUnset, z.coerce.number().int().min(1).default(1)),
});

/** A round is public from the block that opens it. */
export function openedRound({ rounds }: Game, id: string): Round | undefined {
  const round = rounds.find(id);
  return round && rounds.hasPassed(round, "opened") ? round : undefined;
}

export function sendNoRound(reply: FastifyReply): FastifyReply {
  return sendError(reply, 404, "no-round", "There is no round with this id.");
}

/** What anyone may read of a round. All of it comes from the local view. */
export function roundRoutes(app: FastifyInstance, game: Game): void {
  const summaryOf = (round: Round) => {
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
  const get = (path: string, answer: (round: Round, reply: FastifyReply, query: unknown) => unknown): void => {
    app.get<{ Params: { id: string } }>(`/api/v1/rounds/:id${path}`, ({ params, query }, reply) => {
      const round = openedRound(game, params.id);
      return round ? answer(round, reply, query) : sendNoRound(reply);
    });
  };

  app.get("/api/v1/rounds", () => ({ rounds: game.rounds.opened().map(summaryOf) }));

  get("", (round) => {
    const { ships, pellets } = game.rounds.board(round);
    return {
      ...summaryOf(round),
      shipAddress: round.layout.shipAddress,
      ships: ships.map(({ name, cell, fuel, readyAtMs }) => ({ name, ...cell, fuel, readyAt: readyAtMs })),
      pellets: pellets.map(({ cell, fuel, prizes }) => ({
        ...cell,
        fuel,
        prizes: prizes.map(({ unit, amount }) => ({ unit, amount: String(amount) })),
      })),
    };
  });
  get("/leaderboard", (round) => ({
    results: game.records.standings(round).map((placing, index) => ({
      rank: index + 1,
      ship: placing.ship,
      ...("steps" in placing
        ? { steps: placing.steps, fuel: placing.fuel }
        : { minedLovelace: String(placing.minedLovelace) }),
    })),
  }));
  get("/registrations", (round, _reply, query) => {
    const { valid, limit, page } = registrationsQuery.parse(query);
    const { terms } = round;
    const { entryFeeLovelace } = terms.rules;
    const depositLovelace = terms.tournament?.depositLovelace ?? 0n;
    const all = (game.rounds.board(round).registrations ?? []).filter(
      (one) => valid === undefined || valid === !faultOf(terms, one),
    );
    const results = all.slice((page - 1) * limit, page * limit).map((one) => ({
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
      results,
    };
  });
  get("/manifest", (round) => manifestSchema.encode(round.manifest));
  get("/manifest.json", (round, reply) =>
    reply
      .type("application/json")
      .header("content-disposition", `attachment; filename="${round.id}.json"`)
      .send(`${JSON.stringify(manifestSchema.encode(round.manifest), undefined, 2)}\n`),
  );
  get("/board.png", async (round, reply) => {
    const { png } = await game.namelessPictures.ofBoard(round);
    return reply.type("image/png").send(png);
  });
  get("/replay.gif", async (round, reply) => {
    const replay = await game.namelessPictures.replayOf(round);
    return replay
      ? reply.type("image/gif").send(replay.gif)
      : sendError(reply, 404, "no-replay", "No ship has joined this round yet, so there is nothing to replay.");
  });
}
