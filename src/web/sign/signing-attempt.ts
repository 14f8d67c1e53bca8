import { get, type HttpResult, post, retryIfRateLimited, sleep } from "../shared/http.js";
import type {
  BuildResponse,
  ChallengeResponse,
  PageBuildRequest,
  PageSubmitRequest,
  ProveRequest,
  SigningView,
  TokensResponse,
  TurnResponse,
} from "../signing-and-playground-protocol.js";
import { AttemptError, attemptErrorOf, bodyOrThrow } from "./attempt-error.js";
import { chooseOutputs, fitsOneRequest } from "./choose-outputs-to-report.js";
import { WalletConnection, WalletError } from "./cip30-wallet-connection.js";
import type { InstalledWallet } from "./find-wallets.js";
import type { LinkState } from "./link-state.js";
import { PROBLEMS, type Problem } from "./problem-words.js";

const ASK_EVERY_MS = 1000;
/** The bot skips a player who stops asking for the turn, so a request that hangs must time out early. */
const TURN_TIMEOUT_MS = 5000;
/** How many answers in a row may be lost. More are allowed in the queue, so that a short outage costs no place. */
const MAX_LOST_TURN_ANSWERS = { queued: 15, arriving: 3 };
const MAX_SENDS = 3;
const MAX_REBUILDS = 2;
/** How long one transaction waits for a wallet to catch up. Cardano makes about nine blocks in that time. */
const CATCH_UP_MS = 180_000;
const CATCH_UP_ASK_EVERY_MS = 2000;

export type AttemptPhase = "connect" | "queue" | "prepare" | "sign" | "catchUp" | "send" | "check";

interface Built {
  readonly view: SigningView;
  readonly signByMs: number;
  /** Set while others wait, and kept once it has run out. */
  turn?: { readonly endsAtMs: number; readonly waiting: number };
}

/** One try with one wallet, from connecting it to the last signature that the link needs. */
export class Attempt {
  phase: AttemptPhase = "connect";
  place: TurnResponse | undefined;
  built: Built | undefined;
  /** Why the transaction that was signed last has to be built and signed again. */
  again: Problem | undefined;
  /** When the bot's request to slow down ends. */
  resumesAtMs = 0;
  /** Whether the bot may be keeping a place or a turn for it. */
  isQueued = false;
  /** Stops a series of transactions once the signature that is on its way has arrived. */
  isPausing = false;
  /** Stops before the next phase, so that a signature which comes afterwards is never sent. */
  isAbandoned = false;
  /** By `performance.now()`. Set once the wallet has failed to sign this transaction for being behind. */
  #catchUpByMs: number | undefined;

  constructor(
    readonly wallet: InstalledWallet,
    private readonly link: LinkState,
    private readonly onChange: () => void,
  ) {}

  /** A wallet whose window was closed may never answer. Once a signature is on its way it is too late. */
  get canStopNow(): boolean {
    return this.phase !== "send" && this.phase !== "check";
  }

  get catchUpLeftMs(): number {
    return this.#catchUpByMs === undefined ? CATCH_UP_MS : this.#catchUpByMs - performance.now();
  }

  /** Throws an `AttemptError` or a `WalletError` unless the bot has all the signatures. */
  async run(view: SigningView): Promise<void> {
    await this.#connectAndSign(view).catch((error: unknown) => {
      // The CIP's remedy is to enable the wallet again. Nothing that the old account gave can be used.
      if (error instanceof WalletError && error.reason === "accountChanged") return this.#connectAndSign(view);
      throw error;
    });
  }

  followTurn(turn: SigningView["turn"]): void {
    const { built } = this;
    if (!built) return;
    if (turn) built.turn = { endsAtMs: Date.now() + turn.leftMs, waiting: turn.waiting };
    // A turn that vanishes with time to spare has not run out: the others have left.
    else if (built.turn && built.turn.endsAtMs > Date.now() + ASK_EVERY_MS) built.turn = undefined;
  }

  async #connectAndSign(view: SigningView): Promise<void> {
    this.built = undefined;
    this.#enter("connect");
    const wallet = await WalletConnection.to(this.wallet.provider);
    if ((await wallet.networkId()) !== view.network.id) {
      throw new AttemptError(PROBLEMS.refused("wrong-network", view.network.wrongNetwork));
    }
    if (view.kind === "message") return this.#signMessage(wallet, view);
    do await this.#signTransaction(wallet, view.digest);
    while (this.link.view?.state === "open" && this.link.view.progress);
  }

  async #signMessage(wallet: WalletConnection, view: SigningView): Promise<void> {
    const address = await wallet.changeAddress();
    this.#enter("prepare");
    const { payload } = bodyOrThrow(await this.#ask(() => get<ChallengeResponse>(`${this.link.base}/challenge`)));
    this.#enter("sign");
    bodyOrThrow(await this.#deliver("prove", { address, ...(await wallet.signData(address, payload)) }, view));
  }

  /** `digest` is of the action that was on the screen at the tap. No other is built or sent. */
  async #signTransaction(wallet: WalletConnection, digest: string | undefined): Promise<void> {
    this.#catchUpByMs = undefined;
    for (let rebuilds = 0; ; ) {
      if (this.isPausing) throw new AttemptError(PROBLEMS.paused(false));
      const { build, utxos } = await this.#buildInTurn(wallet, digest);
      const answer = await this.#signAndSend(wallet, build, digest);
      if (answer === "behind") await this.#awaitCatchUp(wallet, utxos);
      else if (answer.kind === "ok") return;
      else if (answer.kind === "lost" || answer.code !== "stale-build" || rebuilds++ === MAX_REBUILDS)
        throw attemptErrorOf(answer);
      else this.again = attemptErrorOf(answer).problem;
    }
  }

  /** A wallet that does not know an input yet either says that it cannot sign, or leaves that signature out. */
  async #signAndSend(
    wallet: WalletConnection,
    { cbor, hash, view, signWithinMs, usesUnreported }: BuildResponse,
    digest: string | undefined,
  ): Promise<HttpResult<unknown> | "behind"> {
    this.built = { view, signByMs: Date.now() + signWithinMs };
    this.followTurn(view.turn);
    this.#enter("sign");
    const witnessSet = await wallet.signTx(cbor).catch((error: unknown) => {
      if (usesUnreported && error instanceof WalletError && error.reason === "cannotSign") return undefined;
      throw error;
    });
    this.again = undefined;
    if (witnessSet === undefined) return "behind";
    const answer = await this.#deliver("submit", { hash, witnessSet, digest }, view);
    return usesUnreported && answer.kind === "refused" && answer.code === "missing-signature" ? "behind" : answer;
  }

  /** Waits until the wallet lists a new output. Asking it to sign sooner would only open its window again. */
  async #awaitCatchUp(wallet: WalletConnection, before: readonly string[]): Promise<void> {
    if (this.isPausing) return;
    this.built = undefined;
    this.#catchUpByMs ??= performance.now() + CATCH_UP_MS;
    this.#enter("catchUp");
    // Others must not wait for the pot or a pellet meanwhile.
    await post(`${this.link.base}/turn/leave`, {}, TURN_TIMEOUT_MS);
    this.isQueued = false;
    const known = new Set(before);
    while (this.catchUpLeftMs > 0) {
      await sleep(CATCH_UP_ASK_EVERY_MS);
      this.#enter("catchUp");
      // Not when one has only gone: some wallets hide a spent output before they list its change.
      if ((await wallet.utxos()).some((utxo) => !known.has(utxo))) return;
    }
    throw new AttemptError(PROBLEMS.notCaughtUp);
  }

  /** `utxos` are all that the wallet listed for this build. */
  async #buildInTurn(
    wallet: WalletConnection,
    digest: string | undefined,
  ): Promise<{ build: BuildResponse; utxos: string[] }> {
    this.built = undefined;
    for (;;) {
      this.#enter("prepare");
      await this.#awaitTurn();
      this.#enter("prepare");
      // Only now, because the wallet may have spent or received coins during the wait.
      const [changeAddress, utxos] = [await wallet.changeAddress(), await wallet.utxos()];
      const report = fitsOneRequest(utxos) ? { utxos } : chooseOutputs(utxos, await this.#neededTokens());
      const request: PageBuildRequest = { changeAddress, ...report, digest };
      const answer = await this.#askForTurn<BuildResponse>("build", request);
      if (answer.kind !== "refused" || answer.code !== "not-your-turn") return { build: bodyOrThrow(answer), utxos };
      await sleep(ASK_EVERY_MS);
    }
  }

  async #neededTokens(): Promise<readonly string[]> {
    return bodyOrThrow(await this.#ask(() => get<TokensResponse>(`${this.link.base}/tokens`))).units;
  }

  async #awaitTurn(): Promise<void> {
    for (let lost = 0; ; await sleep(ASK_EVERY_MS)) {
      const answer = await this.#askForTurn<TurnResponse>("turn", {}, TURN_TIMEOUT_MS);
      const mostLost = MAX_LOST_TURN_ANSWERS[this.phase === "queue" ? "queued" : "arriving"];
      if (answer.kind === "lost" && answer.retryAfterMs === undefined && ++lost < mostLost) continue;
      lost = 0;
      this.place = bodyOrThrow(answer);
      if (this.place.ahead === 0) return;
      this.#enter("queue");
    }
  }

  /** For the requests that can take a place or a turn. */
  #askForTurn<Body>(route: string, body: object, timeoutMs?: number): Promise<HttpResult<Body>> {
    return this.#ask(async () => {
      this.isQueued = true;
      const answer = await post<Body>(`${this.link.base}/${route}`, body, timeoutMs);
      // The user may have left meanwhile, and that request may have reached the bot before this one.
      this.isQueued = true;
      return answer;
    });
  }

  /** If an answer is lost, it sends the same signature again, which is harmless, and does not assume a failure. */
  async #deliver(
    route: string,
    signed: PageSubmitRequest | ProveRequest,
    before: SigningView,
  ): Promise<HttpResult<unknown>> {
    this.#enter("send");
    for (let sends = 1; ; sends++) {
      const answer = await this.#ask(() => post<SigningView>(`${this.link.base}/${route}`, signed));
      if (answer.kind === "refused" && answer.status < 500) return answer;
      if (answer.kind === "ok") this.link.accept(answer.body);
      else await this.#check();
      if (answer.kind === "ok" || this.link.isSignedSince(before)) {
        this.isQueued = false;
        return { kind: "ok", body: undefined };
      }
      if (sends === MAX_SENDS) return answer;
    }
  }

  async #check(): Promise<void> {
    this.#enter("check");
    do await sleep(ASK_EVERY_MS);
    while (!(await this.link.refresh()));
  }

  #ask<Body>(request: () => Promise<HttpResult<Body>>): Promise<HttpResult<Body>> {
    const unlessAbandoned = (): Promise<HttpResult<Body>> => {
      this.#enter(this.phase);
      return request();
    };
    return retryIfRateLimited(unlessAbandoned, (ms) => {
      this.resumesAtMs = Date.now() + ms;
      return sleep(ms);
    });
  }

  #enter(phase: AttemptPhase): void {
    if (this.isAbandoned) throw new AttemptError(PROBLEMS.cancelled);
    this.phase = phase;
    this.onChange();
  }
}
