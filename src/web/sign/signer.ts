import type {
  BuildRequest,
  BuildResponse,
  ChallengeResponse,
  ProveRequest,
  SigningView,
  SubmitRequest,
} from "../protocol.js";
import { type Answer, type Failure, get, post } from "../shared/http.js";
import { Connection, WalletError } from "./cip30.js";
import type { Link } from "./link.js";
import type { Wallet } from "./wallets.js";
import { PROBLEMS, type Problem } from "./words.js";

const CHECK_EVERY_MS = 1000;
const MAX_SENDS = 3;

export type Step = "connect" | "prepare" | "sign" | "send" | "check";

/** One try at signing with one wallet. */
export interface Attempt {
  readonly wallet: Wallet;
  step: Step;
  built?: { readonly view: SigningView; readonly signByMs: number };
}

class Setback extends Error {
  constructor(readonly problem: Problem) {
    super(problem.title);
  }
}

function setbackOf(failure: Failure): Setback {
  if (failure.kind === "lost") return new Setback(PROBLEMS.unreachable);
  // These two are about what the wallet gave, and their messages are written for programmers.
  if (failure.code === "too-large" || (failure.code === "bad-request" && failure.message.startsWith("utxos:"))) {
    return new Setback(PROBLEMS.tooManyCoins);
  }
  if (failure.code === "bad-request") return new Setback(PROBLEMS.unreadable);
  return new Setback(PROBLEMS.refused(failure.code, failure.message));
}

function bodyOf<Body>(answer: Answer<Body>): Body {
  if (answer.kind !== "ok") throw setbackOf(answer);
  return answer.body;
}

function problemOf(error: unknown): Problem {
  if (error instanceof Setback) return error.problem;
  if (!(error instanceof WalletError)) return PROBLEMS.walletFault;
  return { ...PROBLEMS[error.trouble], quote: error.trouble === "declined" ? undefined : error.info };
}

/** Takes the user from choosing a wallet to a signature that the bot has. One attempt runs at a time. */
export class Signer {
  attempt: Attempt | undefined;
  /** Why the last attempt ended without a signature. */
  problem: Problem | undefined;
  lastWallet: Wallet | undefined;
  #seenState: SigningView["state"] | undefined;

  constructor(
    private readonly link: Link,
    private readonly onChange: () => void,
  ) {}

  async start(wallet: Wallet): Promise<void> {
    const { view } = this.link;
    if (this.attempt || view?.state !== "open") return;
    const attempt: Attempt = { wallet, step: "connect" };
    this.attempt = attempt;
    this.lastWallet = wallet;
    this.problem = undefined;
    try {
      await this.#sign(attempt, view).catch((error: unknown) => {
        // The CIP's remedy is to enable the wallet again. All that the old account gave is void.
        if (error instanceof WalletError && error.trouble === "accountChanged") return this.#sign(attempt, view);
        throw error;
      });
      this.#end(attempt, undefined);
    } catch (error) {
      // The refusal may only mean that the link has moved on, and then the link's state is the news.
      if (error instanceof Setback && error.problem !== PROBLEMS.unreachable) await this.link.refresh();
      this.#end(attempt, problemOf(error));
    }
  }

  /** A wallet whose window was closed may never answer. Once a signature is on its way it is too late. */
  get canCancel(): boolean {
    return this.attempt?.step === "connect" || this.attempt?.step === "sign";
  }

  cancel(): void {
    if (this.attempt && this.canCancel) this.#end(this.attempt, PROBLEMS.cancelled);
  }

  /** Call when the link has changed. */
  followLink(): void {
    const state = this.link.view?.state;
    if (this.link.isSigned && this.canCancel) this.attempt = undefined;
    if (state !== "open") this.problem = undefined;
    else if (this.#seenState === "pending" && !this.attempt) this.problem = PROBLEMS.turnedAway;
    this.#seenState = state;
  }

  async #sign(attempt: Attempt, { kind, network }: SigningView): Promise<void> {
    attempt.built = undefined;
    this.#enter(attempt, "connect");
    const wallet = await Connection.to(attempt.wallet.provider);
    if ((await wallet.networkId()) !== network.id) {
      throw new Setback(PROBLEMS.refused("wrong-network", network.wrongNetwork));
    }
    return kind === "message" ? this.#signMessage(attempt, wallet) : this.#signTransaction(attempt, wallet);
  }

  async #signTransaction(attempt: Attempt, wallet: Connection): Promise<void> {
    const funds: BuildRequest = { changeAddress: await wallet.changeAddress(), utxos: await wallet.utxos() };
    this.#enter(attempt, "prepare");
    const { cbor, hash, view, signWithinMs } = bodyOf(await post<BuildResponse>(`${this.link.base}/build`, funds));
    attempt.built = { view, signByMs: Date.now() + signWithinMs };
    this.#enter(attempt, "sign");
    await this.#deliver(attempt, "submit", { hash, witnessSet: await wallet.signTx(cbor) });
  }

  async #signMessage(attempt: Attempt, wallet: Connection): Promise<void> {
    const address = await wallet.changeAddress();
    this.#enter(attempt, "prepare");
    const { payload } = bodyOf(await get<ChallengeResponse>(`${this.link.base}/challenge`));
    this.#enter(attempt, "sign");
    await this.#deliver(attempt, "prove", { address, ...(await wallet.signData(address, payload)) });
  }

  /** Never reports a failure on a guess. Sending the same signature again is harmless, so it does that instead. */
  async #deliver(attempt: Attempt, route: string, signed: SubmitRequest | ProveRequest): Promise<void> {
    this.#enter(attempt, "send");
    for (let sends = 1; ; sends++) {
      const answer = await post<SigningView>(`${this.link.base}/${route}`, signed);
      if (answer.kind === "ok") return this.link.accept(answer.body);
      if (answer.kind === "refused" && answer.status < 500) throw setbackOf(answer);

      this.#enter(attempt, "check");
      do await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY_MS));
      while (!(await this.link.refresh()));
      if (this.link.isSigned) return;
      if (sends === MAX_SENDS) throw setbackOf(answer);
    }
  }

  /** Stops an attempt that was cancelled, so that a signature which comes afterwards is never sent. */
  #enter(attempt: Attempt, step: Step): void {
    if (this.attempt !== attempt) throw new Setback(PROBLEMS.cancelled);
    attempt.step = step;
    this.onChange();
  }

  #end(attempt: Attempt, problem: Problem | undefined): void {
    if (this.attempt !== attempt) return;
    this.attempt = undefined;
    this.problem = this.link.view?.state === "open" ? problem : undefined;
    this.onChange();
  }
}
