import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { shareLovelace } from "../game/rules.js";
import type { Round } from "../service/core/round-views.js";
import type { GameView } from "../service/game-service-interfaces.js";
import { isVerified } from "../service/moderating/round-imports.js";
import type { MapState } from "../web/map-protocol.js";
import { openedRound, sendNoRound } from "./api/round-routes.js";
import { type Layers, MapLayers, type MoveHistory } from "./map-layers.js";
import type { StaticFiles } from "./server/static-files.js";

/** To save requests, the bot reads a round that no channel follows only every few hours. That is no live view. */
const UNWATCHED_STALE_MS = 30 * 60_000;

function phaseOf({ rounds, clock }: GameView, round: Round): MapState["phase"] {
  if (!rounds.board(round).pot) return "closed";
  if (clock.tipMs >= round.terms.endMs) return "ended";
  return clock.tipMs >= round.terms.startMs ? "running" : "upcoming";
}

function staleMsOf({ chainSync, poller }: GameView, round: Round, phase: MapState["phase"]): MapState["staleMs"] {
  const ageMs = chainSync.ageMs(round.id);
  if (!Number.isFinite(ageMs)) return null;
  const isInPlay = phase === "upcoming" || phase === "running";
  const staleMs = poller.overdueMs(round) ?? (isInPlay && ageMs > UNWATCHED_STALE_MS ? ageMs : undefined);
  return staleMs && Math.round(staleMs);
}

function stateOf(game: GameView, round: Round, { ships, pellets }: Layers): MapState {
  const { manifest, terms } = round;
  const { leastDistance, tankFuel, fuelPerStep } = terms.rules;
  const potLovelace = game.rounds.board(round).pot?.lovelace ?? 0n;
  const phase = phaseOf(game, round);
  return {
    name: manifest.name,
    money: manifest.network === "devnet" ? "play" : manifest.network === "mainnet" ? "real" : "test",
    verified: isVerified(manifest),
    phase,
    nowMs: game.clock.nowMs,
    startMs: terms.startMs,
    endMs: Number.isFinite(terms.endMs) ? terms.endMs : null,
    potLovelace: String(potLovelace),
    shareLovelace: String(shareLovelace(terms.rules, potLovelace)),
    leastDistance,
    tankFuel,
    fuelPerStep,
    staleMs: staleMsOf(game, round, phase),
    tags: { ships: ships.tag, pellets: pellets.tag },
  };
}

/** The live map and what it reads. All of it comes from the local view, and none of it needs a login. */
export function mapRoutes(app: FastifyInstance, game: GameView, files: StaticFiles, history: MoveHistory): void {
  const layers = new MapLayers(game, history);
  const get = (path: string, answer: (round: Round, request: FastifyRequest, reply: FastifyReply) => unknown): void => {
    app.get<{ Params: { id: string } }>(`/rounds/:id/${path}`, (request, reply) => {
      const round = openedRound(game, request.params.id);
      return round ? answer(round, request, reply) : sendNoRound(reply);
    });
  };

  app.get<{ Params: { id: string } }>("/rounds/:id", ({ params }, reply) =>
    files.send(reply.code(openedRound(game, params.id) ? 200 : 404), "map.html"),
  );
  get("state", (round) => stateOf(game, round, layers.of(round)));
  get("ships", (round, request, reply) => layers.of(round).ships.send(request, reply));
  get("pellets", (round, request, reply) => layers.of(round).pellets.send(request, reply));
}
