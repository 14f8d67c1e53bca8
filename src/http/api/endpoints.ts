// Every route of the API. They are served, and described in OpenAPI, from this one table.
import { z } from "zod";
import * as wire from "../../schemas/api.js";
import { manifestSchema } from "../../service/stored-types.js";

export const API_ROOT = "/api/v1";
const KIB = 1024;

export interface Endpoint {
  readonly method: "GET" | "POST" | "PUT" | "PATCH" | "DELETE";
  /** Below `API_ROOT`. */
  readonly path: string;
  readonly summary: string;
  /** An application's key, or that and a user's token. */
  readonly needs?: "key" | "user";
  readonly query?: z.ZodObject;
  readonly body?: z.ZodType;
  /** If not the listener's usual. */
  readonly bodyBytes?: number;
  readonly status?: 201;
  /** A schema for JSON, and a media type for anything else. */
  readonly answer: z.ZodType | string;
  /** Beyond those that any route, a body or a credential brings. */
  readonly errors?: readonly (403 | 404 | 409 | 410)[];
}

const ofRound = <Answer extends Endpoint["answer"]>(path: string, summary: string, answer: Answer) =>
  ({ method: "GET", path: `/rounds/:id${path}`, summary, answer, errors: [404] }) as const;

const drafting = { needs: "user", body: wire.draftRequest, bodyBytes: 128 * KIB } as const;
const ofDraft = { path: "/drafts/:id", needs: "user", answer: wire.draftAnswer } as const;
const amending = { ...ofDraft, ...drafting, errors: [403, 404, 409, 410] } as const;

export const ENDPOINTS = {
  status: { method: "GET", path: "/status", summary: "The network, its tip and its time", answer: wire.statusAnswer },
  openapi: { method: "GET", path: "/openapi.json", summary: "This document", answer: z.looseObject({}) },

  rounds: { method: "GET", path: "/rounds", summary: "The rounds, oldest first", answer: wire.roundsAnswer },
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
    method: "POST",
    path: "/auth/challenge",
    summary: "Get a text for a wallet to sign",
    needs: "key",
    body: wire.challengeRequest,
    answer: wire.challengeAnswer,
  },
  verify: {
    method: "POST",
    path: "/auth/verify",
    summary: "Trade the signed challenge for a user's token",
    needs: "key",
    body: wire.verifyRequest,
    answer: wire.tokenAnswer,
  },
  me: { method: "GET", path: "/me", summary: "The user's address and ships", needs: "user", answer: wire.meAnswer },

  build: {
    method: "POST",
    path: "/tx/build",
    summary: "Build the transaction of an action or a draft",
    needs: "user",
    body: wire.buildRequest,
    bodyBytes: 2048 * KIB,
    answer: wire.buildAnswer,
    errors: [403, 404, 409, 410],
  },
  submit: {
    method: "POST",
    path: "/tx/submit",
    summary: "Send a signed transaction to the chain",
    needs: "user",
    body: wire.submitRequest,
    bodyBytes: 512 * KIB,
    answer: wire.txStatusAnswer,
    errors: [403, 409, 410],
  },
  register: {
    method: "POST",
    path: "/tx/register",
    summary: "Track a transaction that a wallet has sent itself",
    needs: "user",
    body: wire.registerRequest,
    answer: wire.txStatusAnswer,
  },
  txStatus: {
    method: "GET",
    path: "/tx/status/:hash",
    summary: "A transaction's state",
    answer: wire.txStatusAnswer,
    errors: [404],
  },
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
  drafts: { method: "GET", path: "/drafts", summary: "The open drafts", needs: "user", answer: wire.draftsAnswer },
  draft: { ...ofDraft, method: "GET", summary: "A draft, and what became of it", errors: [403, 404] },
  amendDraft: { ...amending, method: "PATCH", summary: "Replace a draft's action" },
  replaceDraft: { ...amending, method: "PUT", summary: "The same as PATCH" },
  cancelDraft: { ...ofDraft, method: "DELETE", summary: "Cancel a draft", errors: [403, 404, 409] },
} as const satisfies Record<string, Endpoint>;
