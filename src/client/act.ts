// From an action to a block: build, sign, submit and wait.

import type { Action, ResolvedAction } from "../schemas/actions.js";
import type { BuildAnswer, Cost, StatusAnswer, TxState, TxStatusAnswer } from "../schemas/answers.js";
import type { BuildRequest, SubmitRequest } from "../schemas/requests.js";
import { AsteriaError, aborted, hasCode, ownError } from "./error.js";
import type { WaitOptions } from "./events.js";
import { patiently, pause } from "./waiting.js";
import { asking, type Proposal, type SigningWallet } from "./wallet.js";

/** The bot passes over a caller in line who has been silent for five seconds. */
const ASK_IN_LINE_MS = 1000;
const LOOK_MS = { least: 500, most: 5000 };
/** Of one step. */
const MOST_SIGNATURES = 5;
/** Of the usual window, the part that is meant for a person to read and sign. The rest is for landing. */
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

type RequestOptions = Pick<ActOptions, "signal">;

/** The methods of the client that an action needs. */
interface Routes {
  status(options: RequestOptions): Promise<StatusAnswer>;
  build(body: BuildRequest, options: RequestOptions): Promise<BuildAnswer>;
  submit(body: SubmitRequest, options: RequestOptions): Promise<TxStatusAnswer>;
  txStatus(hash: string, options: RequestOptions): Promise<TxStatusAnswer>;
  waitFor(hash: string, options: WaitOptions): Promise<TxStatusAnswer>;
}

const numberIn = ({ details }: AsteriaError, name: string): number | undefined =>
  typeof details[name] === "number" ? details[name] : undefined;

/** One call of `act`. */
export class Deed {
  readonly #sent: BuildAnswer[] = [];
  readonly #signed: string[] = [];
  #windowSeconds: number | undefined;

  constructor(
    private readonly client: Routes,
    private readonly wallet: SigningWallet,
    /** Throws if the wallet refuses to sign. */
    private readonly check: (proposal: Proposal) => Promise<unknown>,
    private readonly asked: { readonly round: string | undefined; readonly action: Action },
    private readonly options: ActOptions,
  ) {}

  async run(): Promise<Outcome> {
    try {
      return await this.#run();
    } catch (thrown) {
      const error = ownError(thrown);
      if (this.#signed.length === 0) throw error;
      const { code, message, status, retryAfterMs, cause } = error;
      const details = { ...error.details, round: this.#sent[0]?.round ?? this.asked.round, signed: this.#signed };
      throw new AsteriaError(code, message, { status, retryAfterMs, cause, details });
    }
  }

  async #run(): Promise<Outcome> {
    const { until = "confirmed" } = this.options;
    this.#windowSeconds = this.options.windowSeconds ?? (await this.#tightWindow());
    const first = await this.#step(this.asked.round, this.asked.action);
    const next: Action = this.asked.action.type === "round-create" ? { type: "resume" } : this.asked.action;
    const isChore = next.type === "resume" || next.type === "admit" || next.type === "close";
    // The count is an estimate, since a batch may have to be split. It is no licence to go on for ever.
    const mostSteps = 2 * (first.build.remaining ?? 0) + 5;
    let last = first;
    while (isChore && (last.build.remaining ?? 0) > 0) {
      if (this.#sent.length >= mostSteps) {
        throw new AsteriaError("unsafe-transaction", "The bot asks for far more signatures than it announced.");
      }
      try {
        last = await this.#step(first.build.round ?? undefined, next);
      } catch (error) {
        if (hasCode(error, "nothing-to-do")) break;
        throw error;
      }
    }
    let { status } = last;
    // A step need not spend from the one before it, so the last one's landing does not vouch for the others.
    if (until !== "pending") for (const { hash } of this.#sent) status = await this.#landing(hash, until);
    return {
      ...status,
      action: first.build.action,
      transactions: this.#sent.map(({ hash, cost }) => ({ hash, cost })),
    };
  }

  async #tightWindow(): Promise<number | undefined> {
    if (!this.wallet.signsAtOnce) return undefined;
    const { windowSeconds } = await this.#patiently((signal) => this.client.status({ signal }));
    return Math.min(600, Math.max(LEAST_WINDOW_SECONDS, windowSeconds - PERSON_SECONDS));
  }

  /** Only `stale-build` leads to a second signature: it is the bot's word that the first was not sent. */
  async #step(round: string | undefined, action: Action): Promise<{ build: BuildAnswer; status: TxStatusAnswer }> {
    const { wallet, options } = this;
    for (const replaces: BuildAnswer[] = []; ; ) {
      options.onProgress?.({ stage: replaces.length > 0 ? "building-again" : "building" });
      const build = await this.#build(round, action);
      const proposal = { ...this.asked, build, replaces: [...replaces], follows: [...this.#sent] };
      await this.#patiently(() => this.check(proposal));
      if (options.approve && !(await options.approve(proposal))) throw new AsteriaError("declined", "Not signed.");
      if (options.signal?.aborted) throw aborted(options.signal);
      const signature = await asking(() => wallet.signTx(build.complete, true));
      this.#signed.push(build.hash);
      try {
        const status = await this.#submit(build, signature);
        this.#sent.push(build);
        options.onProgress?.({ stage: "sent", hash: build.hash, remaining: build.remaining ?? 0 });
        return { build, status };
      } catch (error) {
        if (!hasCode(error, "stale-build") || replaces.push(build) >= MOST_SIGNATURES) throw error;
      }
    }
  }

  async #build(round: string | undefined, action: Action): Promise<BuildAnswer> {
    const { client, wallet, options } = this;
    for (;;) {
      const changeAddress = await asking(() => wallet.getChangeAddress());
      const utxos = await asking(async () => (wallet.getUtxos ? ((await wallet.getUtxos()) ?? []) : undefined));
      const request = { round, action, changeAddress, utxos, windowSeconds: this.#windowSeconds };
      try {
        return await this.#patiently((signal) => client.build(request, { signal }));
      } catch (error) {
        if (hasCode(error, "not-your-turn")) {
          options.onProgress?.({ stage: "in-line", ahead: numberIn(error, "ahead") ?? 1 });
          await pause(ASK_IN_LINE_MS, options.signal);
        } else if (options.whenReady !== false && hasCode(error, "not-ready", "not-started")) {
          await this.#reach(numberIn(error, "readyAtMs") ?? numberIn(error, "startMs") ?? 0);
        } else throw error;
      }
    }
  }

  /** By the bot's clock, which a skip in practice mode moves. Reading it costs the bot no request to the chain. */
  async #reach(readyAt: number): Promise<void> {
    const { client, options } = this;
    for (let isFirst = true; ; isFirst = false) {
      const { now, practice } = await this.#patiently((signal) => client.status({ signal }));
      const waitMs = Math.max(0, readyAt - now);
      if (waitMs === 0 && !isFirst) return;
      options.onProgress?.({ stage: "not-ready", readyAt, waitMs });
      // Past the time, a block is still to come.
      const lookMs = practice ? Math.min(waitMs, 2 * LOOK_MS.least) : Math.min(waitMs || Infinity, LOOK_MS.most);
      await pause(Math.max(LOOK_MS.least, lookMs), options.signal);
    }
  }

  /** The same bytes again and again, which can land only once. */
  async #submit({ hash, complete }: BuildAnswer, signature: string): Promise<TxStatusAnswer> {
    const request = { transaction: complete, signatures: [signature] };
    let mayHaveArrived = false;
    try {
      return await this.#patiently((signal) =>
        this.client.submit(request, { signal }).catch((error: unknown) => {
          mayHaveArrived ||= (ownError(error).status ?? 500) >= 500 || hasCode(error, "bad-answer");
          throw error;
        }),
      );
    } catch (thrown) {
      if (!mayHaveArrived) throw thrown;
      // A refusal of the second copy says nothing of the first.
      const status = await this.client.txStatus(hash, this.options).catch(() => undefined);
      if (status && ["pending", "confirmed", "settled"].includes(status.state)) return status;
      if (status && hasCode(thrown, "stale-build")) throw thrown;
      throw unknownOutcome(hash, ownError(thrown));
    }
  }

  async #landing(hash: string, until: "confirmed" | "settled"): Promise<TxStatusAnswer> {
    const { signal, onProgress } = this.options;
    const status = await this.client
      .waitFor(hash, { until, signal, onState: (state) => onProgress?.({ stage: "state", hash, state }) })
      .catch((error: unknown) => {
        throw unknownOutcome(hash, ownError(error));
      });
    if (status.state !== "failed" && status.state !== "expired") return status;
    const why = status.state === "expired" ? "ran out of time before a block took it" : "did not land";
    const message = `The transaction ${hash} ${why}${status.failure ? ` (${status.failure})` : ""}. It cost nothing.`;
    throw new AsteriaError("not-landed", message, { details: { hash, state: status.state, failure: status.failure } });
  }

  #patiently<T>(request: (signal: AbortSignal | undefined) => Promise<T>): Promise<T> {
    const { signal, onProgress } = this.options;
    return patiently(
      () => request(signal),
      signal,
      (error) => onProgress?.({ stage: "retrying", error }),
    );
  }
}

function unknownOutcome(hash: string, cause: AsteriaError): AsteriaError {
  const message = `${cause.message} The transaction ${hash} is signed and may still land, so look it up before you try again.`;
  return new AsteriaError("outcome-unknown", message, { cause, details: { hash } });
}
