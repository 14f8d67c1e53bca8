import type { FastifyInstance, FastifyReply } from "fastify";
import type { Game } from "../service/game.js";
import type { Round } from "../service/rounds.js";
import { manifestSchema } from "../service/vocabulary.js";
import { sendError } from "./app.js";

/** What anyone may read of a round. All of it comes from the local view. */
export function roundRoutes(app: FastifyInstance, game: Game): void {
  const summaryOf = (round: Round) => {
    const { name, network, edition, rules, startMs, endMs } = manifestSchema.encode(round.manifest);
    const potLovelace = String(game.rounds.board(round).pot?.lovelace ?? 0n);
    return { id: round.id, name, network, edition, rules, startMs, endMs, potLovelace };
  };
  const get = (path: string, answer: (round: Round, reply: FastifyReply) => unknown): void => {
    app.get<{ Params: { id: string } }>(`/api/v1/rounds/:id${path}`, ({ params }, reply) => {
      const round = game.rounds.find(params.id);
      return round ? answer(round, reply) : sendError(reply, 404, "no-round", "There is no round with this id.");
    });
  };

  app.get("/api/v1/rounds", () => ({ rounds: game.rounds.all().map(summaryOf) }));

  get("", (round) => {
    const { ships, pellets } = game.rounds.board(round);
    return {
      ...summaryOf(round),
      ships: ships.map(({ name, cell, fuel, readyAtMs }) => ({ name, ...cell, fuel, readyAt: readyAtMs })),
      pellets: pellets.map(({ cell, fuel, prizes }) => ({
        ...cell,
        fuel,
        prizes: prizes.map(({ unit, amount }) => ({ unit, amount: String(amount) })),
      })),
    };
  });
  get("/manifest", (round) => manifestSchema.encode(round.manifest));
  get("/board.png", async (round, reply) => {
    const { png } = await game.pictures.ofBoard(round);
    return reply.type("image/png").send(png);
  });
}
