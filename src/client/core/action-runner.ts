// From an action to a block: build, sign, submit and wait.

import type { ActionRequest, ResolvedAction } from "../../schemas/api-actions.js";
import type { BuildRequest, SubmitRequest } from "../../schemas/api-requests.js";
import type {
  BuildAnswer,
  Cost,
  StatusAnswer,
  TxState,
  TxStatusAnswer,
} from "../../schemas/login-draft-and-tx-answers.js";
import { AsteriaError, aborted, asAsteriaError, hasErrorCode } from "./error.js";
import { pause, withRetries } from "./retry.js";
import { askWallet, type Proposal, type SigningWallet } from "./signing-wallet-interface.js";
import type { WaitOptions } from "./tx-events.js";

/** The bot skips a client in the queue that has not asked for five seconds. */
const ASK_IN_LINE_MS = 1000;
const POLL_MS = { least: 500, most: 5000 };
/** The most times that one transaction is rebuilt and signed. */
const MOST_SIGNATURES = 5;
/** The part of the usual window that is meant for a person to read and sign. The rest is for reaching a block. */
const PERSON_SECONDS = 80;
const LEAST_WINDOW_SECONDS = 10;

/** What `act` is doing. Times are the chain's. */
export type Progress =
  | { readonly stage: "building" | "building-again" }
  | { readonly stage: "not-ready"; readonly readyAt: number; readonly waitMs: number }
  | { readonly stage: "in-line"; readonly ahead: number }
  /** The bot is busy or away, and will be asked again. */
  | { readonly stage: "retrying"; readonly error: AsteriaError }
  | { readonly stage: "sent"; readonly hash: string; readonly remaining: number }
  | { readonly stage: "state"; readonly hash: string; readonly state: TxState };

export interface ActOptions {
  /** Return once the transaction is sent (`pending`), in a block (`confirmed`, the default) or deep in the chain. */
  readonly until?: "pending" | "confirmed" | "settled" | undefined;
  /** Whether to wait for the ship to land and the round to start, as by default, or to throw `not-ready`. */
  readonly whenReady?: boolean | undefined;
  /** The time to sign and land. A new or moved ship waits it out. By default it suits the wallet. */
  readonly windowSeconds?: number | undefined;
  /** Up to 50 more addresses of the wallet. Its ships are looked for there, and so are its outputs if it has no `getUtxos`. */
  readonly usedAddresses?: readonly string[] | undefined;
  /** Asked before each signature. False makes `act` throw `declined`. */
  readonly approve?: ((proposal: Proposal) => boolean | Promise<boolean>) | undefined;
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Ends the waiting, as with `AbortSignal.timeout(ms)`. What has been sent may still land. */
  readonly signal?: AbortSignal | undefined;
}

/** The last transaction's status, and what it all cost. */
export interface Outcome extends TxStatusAnswer {
  /** With all that the bot chose, such as the ship or the starting cell. */
  readonly action: ResolvedAction;
  /** One, except for a moderator's action. */
  readonly transactions: readonly { readonly hash: string; readonly cost: Cost }[];
}

export type Abortable = Pick<ActOptions, "signal">;

/** The methods of the client that an action needs. */
interface Routes {
  status(options: Abortable): Promise<StatusAnswer>;
  build(body: BuildRequest, options: Abortable): Promise<BuildAnswer>;
  submit(body: SubmitRequest, options: Abortable): Promise<TxStatusAnswer>;
  txStatus(hash: string, options: Abortable): Promise<TxStatusAnswer>;
  waitFor(hash: string, options: WaitOptions): Promise<TxStatusAnswer>;
}

const numberIn = ({ details }: AsteriaError, name: string): number | undefined =>
  typeof details[name] === "number" ? details[name] : undefined;

/** One call of `act`. */
export class ActionRunner {
  readonly #sent: BuildAnswer[] = [];
  readonly #signed: string[] = [];
  #windowSeconds: number | undefined;

  constructor(
    private readonly client: Routes,
    private readonly wallet: SigningWallet,
    /** Throws if the wallet refuses to sign. */
    private readonly check: (proposal: Proposal) => Promise<unknown>,
    private readonly asked: { readonly round: string | undefined; readonly action: ActionRequest },
    private readonly options: ActOptions,
  ) {}

  async run(): Promise<Outcome> {
    try {
      return await this.#run();
    } catch (thrown) {
      const error = asAsteriaError(thrown);
      if (this.#signed.length === 0) throw error;
      const { code, message, status, retryAfterMs, cause } = error;
      const details = { ...error.details, round: this.#sent[0]?.round ?? this.asked.round, signed: this.#signed };
      throw new AsteriaError(code, message, { status, retryAfterMs, cause, details });
    }
  }

  async #run(): Promise<Outcome> {
    const { until = "confirmed" } = this.options;
    this.#windowSeconds = this.options.windowSeconds ?? (await this.#shortWindow());
    const first = await this.#step(this.asked.round, this.asked.action);
    const next: ActionRequest = this.asked.action.type === "round-create" ? { type: "resume" } : this.asked.action;
    const hasManyTxs = next.type === "resume" || next.type === "admit" || next.type === "close";
    // `remaining` is an estimate, since a batch may be split. The limit stops a bot from asking for signatures for
    // ever.
    const mostSteps = 2 * (first.build.remaining ?? 0) + 5;
    let last = first;
    while (hasManyTxs && (last.build.remaining ?? 0) > 0) {
      if (this.#sent.length >= mostSteps) {
        throw new AsteriaError("unsafe-transaction", "The bot asks for far more signatures than it announced.");
      }
      try {
        last = await this.#step(first.build.round ?? undefined, next);
      } catch (error) {
        if (hasErrorCode(error, "nothing-to-do")) break;
        throw error;
      }
    }
    let { status } = last;
    // A transaction may not depend on the one before it, so each must be waited for.
    if (until !== "pending") for (const { hash } of this.#sent) status = await this.#waitForBlock(hash, until);
    const transactions = this.#sent.map(({ hash, cost }) => ({ hash, cost }));
    return { ...status, action: first.build.action, transactions };
  }

  async #shortWindow(): Promise<number | undefined> {
    if (!this.wallet.signsAtOnce) return undefined;
    const { windowSeconds } = await this.#withRetries((signal) => this.client.status({ signal }));
    return Math.min(600, Math.max(LEAST_WINDOW_SECONDS, windowSeconds - PERSON_SECONDS));
  }

  /** Signs again only after `stale-build`, by which the bot says that it did not send the first transaction. */
  async #step(
    round: string | undefined,
    action: ActionRequest,
  ): Promise<{ build: BuildAnswer; status: TxStatusAnswer }> {
    const { wallet, options } = this;
    for (const replaces: BuildAnswer[] = []; ; ) {
      options.onProgress?.({ stage: replaces.length > 0 ? "building-again" : "building" });
      const build = await this.#build(round, action);
      const proposal = { ...this.asked, build, replaces: [...replaces], follows: [...this.#sent] };
      await this.#withRetries(() => this.check(proposal));
      if (options.approve && !(await options.approve(proposal))) throw new AsteriaError("declined", "Not signed.");
      if (options.signal?.aborted) throw aborted(options.signal);
      const signature = await askWallet(() => wallet.signTx(build.complete, true));
      this.#signed.push(build.hash);
      try {
        const status = await this.#submit(build, signature);
        this.#sent.push(build);
        options.onProgress?.({ stage: "sent", hash: build.hash, remaining: build.remaining ?? 0 });
        return { build, status };
      } catch (error) {
        if (!hasErrorCode(error, "stale-build") || replaces.push(build) >= MOST_SIGNATURES) throw error;
      }
    }
  }

  async #build(round: string | undefined, action: ActionRequest): Promise<BuildAnswer> {
    const { client, wallet, options } = this;
    for (;;) {
      const changeAddress = await askWallet(() => wallet.getChangeAddress());
      const utxos = await askWallet(async () => (wallet.getUtxos ? ((await wallet.getUtxos()) ?? []) : undefined));
      const usedAddresses = options.usedAddresses && [...options.usedAddresses];
      const request = { round, action, changeAddress, usedAddresses, utxos, windowSeconds: this.#windowSeconds };
      try {
        return await this.#withRetries((signal) => client.build(request, { signal }));
      } catch (error) {
        if (hasErrorCode(error, "not-your-turn")) {
          options.onProgress?.({ stage: "in-line", ahead: numberIn(error, "ahead") ?? 1 });
          await pause(ASK_IN_LINE_MS, options.signal);
        } else if (options.whenReady !== false && hasErrorCode(error, "not-ready", "not-started")) {
          await this.#waitUntil(numberIn(error, "readyAtMs") ?? numberIn(error, "startMs") ?? 0);
        } else throw error;
      }
    }
  }

  /** Waits by the bot's clock, which practice mode can move ahead. Reading that clock costs no Blockfrost request. */
  async #waitUntil(readyAt: number): Promise<void> {
    const { client, options } = this;
    for (let isFirst = true; ; isFirst = false) {
      const { now, practice } = await this.#withRetries((signal) => client.status({ signal }));
      const waitMs = Math.max(0, readyAt - now);
      if (waitMs === 0 && !isFirst) return;
      options.onProgress?.({ stage: "not-ready", readyAt, waitMs });
      // Once the time has passed, the bot still has to see a block after it.
      const pollMs = practice ? Math.min(waitMs, 2 * POLL_MS.least) : Math.min(waitMs || Infinity, POLL_MS.most);
      await pause(Math.max(POLL_MS.least, pollMs), options.signal);
    }
  }

  /** Retries with the same bytes, which is safe because the chain accepts a transaction only once. */
  async #submit({ hash, complete }: BuildAnswer, signature: string): Promise<TxStatusAnswer> {
    const request = { transaction: complete, signatures: [signature] };
    let mayHaveArrived = false;
    try {
      return await this.#withRetries((signal) =>
        this.client.submit(request, { signal }).catch((error: unknown) => {
          mayHaveArrived ||= (asAsteriaError(error).status ?? 500) >= 500 || hasErrorCode(error, "bad-answer");
          throw error;
        }),
      );
    } catch (thrown) {
      if (!mayHaveArrived) throw thrown;
      // The first attempt may have succeeded even though a retry was refused.
      const status = await this.client.txStatus(hash, this.options).catch(() => undefined);
      if (status && ["pending", "confirmed", "settled"].includes(status.state)) return status;
      if (status && hasErrorCode(thrown, "stale-build")) throw thrown;
      throw unknownOutcome(hash, asAsteriaError(thrown));
    }
  }

  async #waitForBlock(hash: string, until: "confirmed" | "settled"): Promise<TxStatusAnswer> {
    const { signal, onProgress } = this.options;
    const status = await this.client
      .waitFor(hash, { until, signal, onState: (state) => onProgress?.({ stage: "state", hash, state }) })
      .catch((error: unknown) => {
        throw unknownOutcome(hash, asAsteriaError(error));
      });
    if (status.state !== "failed" && status.state !== "expired") return status;
    const why = status.state === "expired" ? "ran out of time before a block took it" : "did not land";
    const message = `The transaction ${hash} ${why}${status.failure ? ` (${status.failure})` : ""}. It cost nothing.`;
    throw new AsteriaError("not-landed", message, { details: { hash, state: status.state, failure: status.failure } });
  }

  #withRetries<T>(request: (signal: AbortSignal | undefined) => Promise<T>): Promise<T> {
    const { signal, onProgress } = this.options;
    const onRetry = (error: AsteriaError): void => onProgress?.({ stage: "retrying", error });
    return withRetries(() => request(signal), signal, onRetry);
  }
}

function unknownOutcome(hash: string, cause: AsteriaError): AsteriaError {
  const message = `${cause.message} The transaction ${hash} is signed and may still land, so look it up before you try again.`;
  return new AsteriaError("outcome-unknown", message, { cause, details: { hash } });
}
