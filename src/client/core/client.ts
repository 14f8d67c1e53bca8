import { type ZodType, z } from "zod";
import * as wire from "../../schemas/api.js";
import { type Abortable, ActionRunner, type ActOptions, type Outcome } from "./action-runner.js";
import { payloadOf } from "./check-login-challenge.js";
import { BotConnection, baseOf, type Call } from "./connection.js";
import { AsteriaError, hasErrorCode } from "./error.js";
import { askWallet, type Proposal, type SigningWallet } from "./signing-wallet-interface.js";
import { type TxEvent, txEvents, type WaitOptions, waitFor } from "./tx-events.js";

const USUAL_TIMEOUT_MS = 60_000;

const anyObject = z.looseObject({});

/** A wallet that can log in and sign. The result of a browser wallet's `enable()` can be used as it is. */
export interface Wallet extends SigningWallet {
  /** Not of CIP-30. `act` calls it before `signTx`, and it throws to refuse. */
  check?(proposal: Proposal, client: AsteriaClient): Promise<unknown>;
}

/** A wallet of one address. */
export interface KeyWallet extends Wallet {
  /** In bech32. Send it ADA to play with. */
  readonly address: string;
}

export interface ClientOptions {
  /** The bot's address, such as `http://127.0.0.1:3000`. */
  readonly url: string;
  /** From `asteria-bot apikey create`. Reading rounds and following transactions need none. */
  readonly apiKey?: string | undefined;
  /** A user's, from an earlier login. */
  readonly token?: string | undefined;
  /** For each request. 60 seconds by default. */
  readonly timeoutMs?: number | undefined;
  /** The bot's `PUBLIC_URL`, if you reach it by another name. Its login challenge must name one of the two. */
  readonly publicUrl?: string | undefined;
  /** Ends every request and every wait that has no signal of its own. */
  readonly signal?: AbortSignal | undefined;
}

interface PageOptions {
  /** From 1 to 100, and 100 by default. */
  readonly limit?: number | undefined;
  /** The `nextCursor` of the page before. */
  readonly cursor?: string | undefined;
}

function queryOf(fields: object): string {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined && value !== null);
  return given.length > 0 ? `?${given.map(([name, value]) => `${name}=${encodeURIComponent(value)}`).join("&")}` : "";
}

/** `.` and `..` would lead to another route, however they were escaped. */
const part = (id: string | number): string => encodeURIComponent(String(id).replace(/^\.{0,2}$/, "-"));
const routePath = (round: string, ship: string): string => `/rounds/${part(round)}/ships/${part(ship)}/route`;

/**
 * Trims a pasted secret, and refuses characters that a header cannot hold, since fetch's error would show the secret.
 */
function secretIn(typed: string | undefined, code: string, what: string): string | undefined {
  const secret = typed?.trim() || undefined;
  if (secret && !/^[\x21-\x7e]+$/.test(secret))
    throw new AsteriaError(code, `That is no ${what}: it has other text in it.`);
  return secret;
}

/**
 * One bot's HTTP API, for one user. `act` plays, and each other method is one route. Amounts are decimal strings, and
 * times are POSIX milliseconds. All failures are thrown as `AsteriaError`.
 *
 * @example
 * const client = new AsteriaClient({ url: "http://127.0.0.1:3000", apiKey });
 * await client.login(wallet);
 * await client.act("genesis", { type: "move", x: 5, y: -2 });
 */
export class AsteriaClient {
  readonly #connection: BotConnection;
  readonly #publicUrls: readonly string[];
  readonly #signal: AbortSignal | undefined;
  readonly #apiKey: string | undefined;
  #token: string | undefined;
  #wallet: Wallet | undefined;

  constructor({ url, apiKey, token, timeoutMs = USUAL_TIMEOUT_MS, publicUrl = url, signal }: ClientOptions) {
    this.#connection = new BotConnection(url, timeoutMs);
    this.#publicUrls = [baseOf(url), baseOf(publicUrl)];
    this.#signal = signal;
    this.#apiKey = secretIn(apiKey, "bad-api-key", "API key");
    this.#token = secretIn(token, "bad-token", "token");
  }

  /** Has the wallet sign a challenge, which costs nothing. It is asked again when the token expires. */
  async login(wallet: Wallet, options?: Abortable): Promise<wire.TokenAnswer> {
    const address = await askWallet(() => wallet.getChangeAddress());
    const { challenge } = await this.challenge(address, options);
    const payload = payloadOf(challenge, this.#publicUrls);
    const { signature, key } = await askWallet(() => wallet.signData(address, payload));
    const answer = await this.verify({ address, challenge, signature, key }, options);
    [this.#token, this.#wallet] = [answer.token, wallet];
    return answer;
  }

  /**
   * Builds the action's transaction, has the wallet of `login` sign it, submits it, and waits for its block. It waits
   * for the ship to land, stands in line at the pot or a pellet, and builds again if the bot turns a signature away as
   * stale. Once a transaction may have been sent, it never signs another for the same step: it throws `not-landed`, or
   * `outcome-unknown` with the hash to look up. A moderator's action is seen through all its transactions.
   *
   * @param round Its id. A transfer, an adventure and a new round have none.
   */
  async act(round: string | undefined, action: wire.ActionRequest, options: ActOptions = {}): Promise<Outcome> {
    const wallet = this.#wallet;
    if (!wallet) throw new AsteriaError("no-wallet", "Call login(wallet) before act.");
    const check = async (proposal: Proposal) => wallet.check?.(proposal, this);
    const signal = options.signal ?? this.#signal;
    return new ActionRunner(this, wallet, check, { round, action }, { ...options, signal }).run();
  }

  /** The network, and the chain's time. */
  status(options?: Abortable): Promise<wire.StatusAnswer> {
    return this.#open(wire.statusAnswer, { path: "/status", ...options });
  }

  /** Every round that has been opened, oldest first. */
  rounds(options?: Abortable): Promise<wire.RoundsAnswer> {
    return this.#open(wire.roundsAnswer, { path: "/rounds", ...options });
  }

  /** A round with its rules, ships and pellets, as of the latest block. */
  round(id: string, options?: Abortable): Promise<wire.RoundAnswer> {
    return this.#open(wire.roundAnswer, { path: `/rounds/${part(id)}`, ...options });
  }

  /** The winners, and then the ships by their distance. */
  leaderboard(id: string, options?: Abortable): Promise<wire.LeaderboardAnswer> {
    return this.#open(wire.leaderboardAnswer, { path: `/rounds/${part(id)}/leaderboard`, ...options });
  }

  /** Who waits for admission to a tournament. A page has at most 100. Give its `nextCursor` as `cursor` for the next. */
  registrations(
    id: string,
    { signal, ...asked }: Abortable & PageOptions & { valid?: boolean; page?: number } = {},
  ): Promise<wire.RegistrationsAnswer> {
    return this.#open(wire.registrationsAnswer, { path: `/rounds/${part(id)}/registrations${queryOf(asked)}`, signal });
  }

  /** The round's scripts and tokens, for building your own transactions. onchain/README.md has its fields. */
  manifest(id: string, options?: Abortable): Promise<Record<string, unknown>> {
    return this.#open(anyObject, { path: `/rounds/${part(id)}/manifest`, ...options });
  }

  /** A picture of the whole board. */
  boardPng(id: string, options?: Abortable): Promise<Uint8Array> {
    return this.#connection.bytes(this.#stoppable({ path: `/rounds/${part(id)}/board.png`, ...options }));
  }

  /** The round so far, animated. */
  replayGif(id: string, options?: Abortable): Promise<Uint8Array> {
    return this.#connection.bytes(this.#stoppable({ path: `/rounds/${part(id)}/replay.gif`, ...options }));
  }

  /** The bot's own description of its routes. */
  openApi(options?: Abortable): Promise<Record<string, unknown>> {
    return this.#open(anyObject, { path: "/openapi.json", ...options });
  }

  /** The first half of `login`, for a server whose users sign elsewhere. */
  challenge(address: string, options?: Abortable): Promise<wire.ChallengeAnswer> {
    return this.#withKey(wire.challengeAnswer, { path: "/auth/challenge", body: { address }, ...options });
  }

  /** The second half. Give its token to a client of that user's own. */
  verify(body: wire.VerifyRequest, options?: Abortable): Promise<wire.TokenAnswer> {
    return this.#withKey(wire.tokenAnswer, { path: "/auth/verify", body, ...options });
  }

  /** Your address, and your ships in each round. With `usedAddresses`, also the ships whose pilot tokens lie there. */
  me({ usedAddresses, signal }: Abortable & Pick<ActOptions, "usedAddresses"> = {}): Promise<wire.MeAnswer> {
    return this.#asUser(wire.meAnswer, { path: `/me${queryOf({ usedAddresses })}`, signal });
  }

  /** What your wallet has sent through this bot, newest first. Give a page's `nextCursor` as `cursor` for the next. */
  transactions({ limit, cursor, signal }: Abortable & PageOptions = {}): Promise<wire.TransactionsAnswer> {
    return this.#asUser(wire.transactionsAnswer, { path: `/me/transactions${queryOf({ limit, cursor })}`, signal });
  }

  /** What autopilot is still going to do with a ship of yours. */
  route(round: string, ship: string, options?: Abortable): Promise<wire.RouteAnswer> {
    return this.#asUser(wire.routeAnswer, { path: routePath(round, ship), ...options });
  }

  /**
   * Has autopilot fly the fastest route to a cell or, with none, to Asteria and mine it. It takes the place of the ship's
   * current route. Nothing is signed: the cockpit's budget pays the fees.
   */
  orderRoute(
    round: string,
    ship: string,
    goal: wire.RouteRequest = {},
    options?: Abortable,
  ): Promise<wire.RouteAnswer> {
    return this.#asUser(wire.routeAnswer, { path: routePath(round, ship), body: goal, ...options });
  }

  /** Stops the route, and keeps autopilot on. A transaction that has been sent still lands. */
  stopRoute(round: string, ship: string, options?: Abortable): Promise<wire.RouteAnswer> {
    return this.#asUser(wire.routeAnswer, { method: "DELETE", path: routePath(round, ship), ...options });
  }

  /** Your adventures that are under way: at most one solo and one shared. */
  adventures(options?: Abortable): Promise<wire.AdventuresAnswer> {
    return this.#asUser(wire.adventuresAnswer, { path: "/adventures", ...options });
  }

  /** Where an adventure stands: one of yours, or another user's shared one. `id` is the hash of its start. */
  adventure(id: string, options?: Abortable): Promise<wire.AdventureAnswer> {
    return this.#asUser(wire.adventureAnswer, { path: `/adventures/${part(id)}`, ...options });
  }

  /** An unsigned transaction. Nothing happens until it is signed and submitted. */
  build(body: wire.BuildRequest, options?: Abortable): Promise<wire.BuildAnswer> {
    return this.#asUser(wire.buildAnswer, { path: "/tx/build", body, ...options });
  }

  /** Sending the same transaction twice is harmless. */
  submit(body: wire.SubmitRequest, options?: Abortable): Promise<wire.TxStatusAnswer> {
    return this.#asUser(wire.txStatusAnswer, { path: "/tx/submit", body, ...options });
  }

  /** Has the bot follow a transaction that your wallet sent itself. */
  register(body: wire.RegisterRequest, options?: Abortable): Promise<wire.TxStatusAnswer> {
    return this.#asUser(wire.txStatusAnswer, { path: "/tx/register", body, ...options });
  }

  /** A transaction's state now, and what it did to ships. */
  txStatus(hash: string, options?: Abortable): Promise<wire.TxStatusAnswer> {
    return this.#open(wire.txStatusAnswer, { path: `/tx/status/${part(hash)}`, ...options });
  }

  /**
   * A transaction's state now, each change of it, and then `complete`: when it is `settled` or as `until` says, or has
   * failed or expired. A broken stream is taken up again, for about a minute. Leaving the loop closes it.
   *
   * @example
   * for await (const event of client.txEvents(hash)) if (event.event === "state_change") console.log(event.new_state);
   */
  txEvents(hash: string, { until = "settled", signal }: Omit<WaitOptions, "onState"> = {}): AsyncIterable<TxEvent> {
    return txEvents(this.#connection, this.#stoppable({ path: `/tx/stream/${part(hash)}?until=${until}`, signal }));
  }

  /** The status in which a transaction ends up: `confirmed` or as `until` says, or else `failed` or `expired`. */
  waitFor(hash: string, options: WaitOptions = {}): Promise<wire.TxStatusAnswer> {
    return waitFor(this, hash, { ...options, signal: options.signal ?? this.#signal });
  }

  /** An action for a person to sign in their own wallet, at the answer's `link`. */
  createDraft(body: wire.DraftRequest, options?: Abortable): Promise<wire.NewDraftAnswer> {
    return this.#asUser(wire.newDraftAnswer, { path: "/drafts", body, ...options });
  }

  /** Those that can still be signed. */
  drafts(options?: Abortable): Promise<wire.DraftsAnswer> {
    return this.#asUser(wire.draftsAnswer, { path: "/drafts", ...options });
  }

  /** A draft, and what became of it. */
  draft(id: number, options?: Abortable): Promise<wire.DraftAnswer> {
    return this.#asUser(wire.draftAnswer, { path: `/drafts/${part(id)}`, ...options });
  }

  /** Gives an unsigned draft another action. It keeps its link. */
  amendDraft(
    id: number,
    action: wire.PlayerAction,
    { usedAddresses, signal }: Abortable & Pick<ActOptions, "usedAddresses"> = {},
  ): Promise<wire.DraftAnswer> {
    const path = `/drafts/${part(id)}`;
    return this.#asUser(wire.draftAnswer, { method: "PATCH", path, body: { action, usedAddresses }, signal });
  }

  /** Ends an unsigned draft, and its link with it. */
  cancelDraft(id: number, options?: Abortable): Promise<wire.DraftAnswer> {
    return this.#asUser(wire.draftAnswer, { method: "DELETE", path: `/drafts/${part(id)}`, ...options });
  }

  #stoppable(call: Call): Call {
    return { ...call, signal: call.signal ?? this.#signal };
  }

  #open<T>(schema: ZodType<T>, call: Call): Promise<T> {
    return this.#connection.json(schema, this.#stoppable(call));
  }

  #withKey<T>(schema: ZodType<T>, call: Call): Promise<T> {
    const headers = { ...call.headers, ...(this.#apiKey && { "x-api-key": this.#apiKey }) };
    return this.#open(schema, { ...call, headers });
  }

  async #asUser<T>(schema: ZodType<T>, call: Call): Promise<T> {
    const send = (): Promise<T> =>
      this.#withKey(schema, { ...call, headers: this.#token ? { authorization: `Bearer ${this.#token}` } : {} });
    try {
      return await send();
    } catch (error) {
      // A token is bad once the operator has voided them all.
      if (!this.#wallet || !hasErrorCode(error, "expired-token", "bad-token")) throw error;
      await this.login(this.#wallet, { signal: call.signal });
      return send();
    }
  }
}
