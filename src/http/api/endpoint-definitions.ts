// Every route of the API. They are served, and described in OpenAPI, from this one table.
import { z } from "zod";
import * as wire from "../../schemas/api.js";
import { manifestSchema } from "../../service/re-exported-types.js";

export const API_ROOT = "/api/v1";
const KIB = 1024;

export interface Endpoint {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below `API_ROOT`. */
  readonly path: string;
  readonly summary: string;
  /** A client's key, or that and a user's token. */
  readonly needs?: "key" | "user";
  readonly query?: z.ZodObject;
  readonly body?: z.ZodType;
  /** The body's size limit, if it is not the listener's default. */
  readonly bodyBytes?: number;
  readonly status?: 201;
  /** A schema for JSON, and a media type for anything else. */
  readonly answer: z.ZodType | string;
  /** In addition to the statuses that any route, body or credential can cause. */
  readonly errors?: readonly (403 | 404 | 409 | 410)[];
}

const get = <Answer extends Endpoint["answer"]>(path: string, summary: string, answer: Answer) =>
  ({ method: "GET", path, summary, answer }) as const;

const post = <Body, Answer>(path: string, summary: string, body: Body, answer: Answer) =>
  ({ method: "POST", path, summary, body, answer }) as const;

const ofRound = <Answer extends Endpoint["answer"]>(path: string, summary: string, answer: Answer) =>
  ({ ...get(`/rounds/:id${path}`, summary, answer), errors: [404] }) as const;

const drafting = { needs: "user", body: wire.draftRequest, bodyBytes: 128 * KIB } as const;
const ofDraft = { path: "/drafts/:id", needs: "user", answer: wire.draftAnswer } as const;
const amending = { ...ofDraft, ...drafting, errors: [403, 404, 409, 410] } as const;
const ofRoute = {
  path: "/rounds/:id/ships/:ship/route",
  needs: "user",
  answer: wire.routeAnswer,
  errors: [403, 404, 409],
} as const;

export const ENDPOINTS = {
  status: get("/status", "The network, its tip and its time", wire.statusAnswer),
  openapi: get("/openapi.json", "This document", z.looseObject({})),

  rounds: get("/rounds", "The rounds, oldest first", wire.roundsAnswer),
  round: ofRound("", "A round with its ships and pellets", wire.roundAnswer),
  leaderboard: ofRound("/leaderboard", "The standings", wire.leaderboardAnswer),
  registrations: {
    ...ofRound("/registrations", "Who waits for admission, oldest first", wire.registrationsAnswer),
    query: wire.registrationsQuery,
  },
  manifest: ofRound("/manifest", "All that a client needs to build the round's transactions", manifestSchema),
  manifestFile: ofRound("/manifest.json", "The manifest as a file to download", manifestSchema),
  board: ofRound("/board.png", "A picture of the whole board", "image/png"),
  replay: ofRound("/replay.gif", "The round so far, animated", "image/gif"),

  challenge: {
    ...post("/auth/challenge", "Get a text for a wallet to sign", wire.challengeRequest, wire.challengeAnswer),
    needs: "key",
  },
  verify: {
    ...post("/auth/verify", "Trade the signed challenge for a user's token", wire.verifyRequest, wire.tokenAnswer),
    needs: "key",
  },
  me: { ...get("/me", "The user's address and ships", wire.meAnswer), needs: "user", query: wire.meQuery },
  transactions: {
    ...get(
      "/me/transactions",
      "What the user's wallet has sent through this bot, newest first",
      wire.transactionsAnswer,
    ),
    needs: "user",
    query: wire.transactionsQuery,
  },

  route: { ...ofRoute, method: "GET", summary: "What autopilot is still going to do with a ship" },
  orderRoute: { ...ofRoute, method: "POST", summary: "Have autopilot fly the fastest route", body: wire.routeRequest },
  stopRoute: { ...ofRoute, method: "DELETE", summary: "Stop the route, and keep autopilot on" },

  adventures: {
    ...get("/adventures", "The user's adventures that are under way", wire.adventuresAnswer),
    needs: "user",
  },
  adventure: {
    ...get("/adventures/:id", "An adventure of the user's, or a shared one", wire.adventureAnswer),
    needs: "user",
    errors: [404],
  },

  build: {
    ...post("/tx/build", "Build the transaction of an action or a draft", wire.buildRequest, wire.buildAnswer),
    needs: "user",
    bodyBytes: 3072 * KIB,
    errors: [403, 404, 409, 410],
  },
  submit: {
    ...post("/tx/submit", "Send a signed transaction to the chain", wire.submitRequest, wire.txStatusAnswer),
    needs: "user",
    bodyBytes: 512 * KIB,
    errors: [403, 409, 410],
  },
  register: {
    ...post(
      "/tx/register",
      "Track a transaction that a wallet has sent itself",
      wire.registerRequest,
      wire.txStatusAnswer,
    ),
    needs: "user",
  },
  txStatus: { ...get("/tx/status/:hash", "A transaction's state", wire.txStatusAnswer), errors: [404] },
  txStream: {
    method: "GET",
    path: "/tx/stream/:hash",
    summary: "A transaction's states as events: state_change (StateChangeEvent), and then complete (CompleteEvent)",
    query: wire.streamQuery,
    answer: "text/event-stream",
    errors: [404],
  },

  createDraft: {
    ...drafting,
    method: "POST",
    path: "/drafts",
    summary: "Draft an action, and get its signing link",
    status: 201,
    answer: wire.newDraftAnswer,
    errors: [404, 409],
  },
  drafts: { ...get("/drafts", "The open drafts", wire.draftsAnswer), needs: "user" },
  draft: { ...ofDraft, method: "GET", summary: "A draft, and what became of it", errors: [403, 404] },
  amendDraft: { ...amending, method: "PATCH", summary: "Replace a draft's action" },
  replaceDraft: { ...amending, method: "PUT", summary: "The same as PATCH" },
  cancelDraft: { ...ofDraft, method: "DELETE", summary: "Cancel a draft", errors: [403, 404, 409] },
} as const satisfies Record<string, Endpoint>;
