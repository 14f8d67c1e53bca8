import type { SigningView } from "../protocol.js";
import { button, el, linkAway, logo, Slot } from "../shared/dom.js";
import type { Attempt, Step } from "./attempt.js";
import { choiceOf, drawChoice } from "./choice.js";
import { ChoreCard } from "./chore-card.js";
import { help } from "./help.js";
import type { Link } from "./link.js";
import { costTable, notice, outcomeNotice, payeeList, problemNotice, receipt, stages } from "./parts.js";
import type { Signer } from "./signer.js";
import type { Wallet } from "./wallets.js";
import { OUTCOMES, PAGE, PROGRESS, QUEUE } from "./words.js";

const STAGE_OF: Readonly<Record<Step, number>> = { connect: 0, queue: 1, prepare: 1, sign: 1, send: 2, check: 2 };
const STAGE_PENDING = 3;

const slot = (tag: keyof HTMLElementTagNameMap, name: string, role?: string) =>
  new Slot(el(tag, { class: name, role }));

/** The line under the notice, which changes too often to be read out. */
function countdown({ step, place, built, resumesAtMs }: Attempt, nowMs: number): string | undefined {
  if (resumesAtMs > nowMs) return PROGRESS.slowedDown(resumesAtMs - nowMs);
  if (step === "queue") return place && QUEUE.wait(place.waitMs);
  if (step !== "sign" || !built) return undefined;
  const { signByMs, turn } = built;
  if (signByMs <= nowMs) return PROGRESS.timeUp;
  if (!turn) return PROGRESS.timeLeft(signByMs - nowMs);
  const leftMs = Math.min(signByMs, turn.endsAtMs) - nowMs;
  return leftMs > 0 ? QUEUE.turnLeft(leftMs, turn.waiting) : QUEUE.turnOver;
}

function costCaption({ kind, state, progress }: SigningView, isBuilt: boolean): string {
  if (kind === "message") return PAGE.cost;
  if (isBuilt) return progress ? PAGE.stepCost : PAGE.exactCost;
  if (state !== "open") return PAGE.exactCost;
  return progress?.sent ? PAGE.restCost : PAGE.estimatedCost;
}

/** Lays the page out once, and keeps it in step with the link, the signer and the wallets. */
export class Screen {
  readonly #network = slot("p", "badge");
  readonly #offline = slot("p", "offline", "status");
  readonly #heading = slot("div", "heading");
  readonly #chore = new ChoreCard(() => this.signer.stop());
  readonly #details = slot("div", "details");
  readonly #payees = slot("div", "card payees");
  readonly #cost = slot("div", "card");
  readonly #whose = slot("div", "whose");
  readonly #stages = slot("div", "progress");
  readonly #status = slot("div", "live", "status");
  readonly #problem = slot("div", "live", "alert");
  readonly #timer = slot("p", "timer", "timer");
  readonly #controls = slot("div", "controls");
  readonly #help = slot("div", "help");
  readonly #expiry = slot("p", "note");
  readonly #board = slot("aside", "board");
  readonly #action = el(
    "div",
    { class: "action", tabindex: "-1" },
    ...[this.#stages, this.#problem, this.#status, this.#timer, this.#controls, this.#help].map(({ node }) => node),
  );
  readonly #request = el("div", { class: "request" });
  #moment = "";
  #wasBlocked = false;

  constructor(
    private readonly link: Link,
    private readonly signer: Signer,
  ) {
    const request = [this.#heading, this.#chore, this.#details, this.#payees, this.#cost, this.#whose].map(
      ({ node }) => node,
    );
    this.#request.append(...request, this.#action, this.#expiry.node);
    document.body.replaceChildren(
      el("header", {}, el("p", { class: "brand" }, logo(), PAGE.brand), this.#network.node),
      this.#offline.node,
      el("main", {}, this.#request, this.#board.node),
      el("footer", { class: "note" }, PAGE.safety),
    );
  }

  /** `wallets` is undefined while it is too early to say that there are none. */
  draw(wallets: readonly Wallet[] | undefined): void {
    const { view, failure, expiresAtMs } = this.link;
    const { attempt, problem, lastWalletKey } = this.signer;
    const isMidChore = (view?.progress?.sent ?? 0) > 0;
    const isChoosing = view?.state === "open" && !attempt;

    const trouble = failure?.kind === "refused" ? failure.message : PAGE.offline;
    this.#offline.say(failure && (failure.retryAfterMs ? PAGE.slowedDown : trouble));
    this.#chore.draw(view?.progress, attempt);
    this.#request.classList.toggle("under-way", view?.progress !== undefined && this.signer.hasStarted);
    this.#drawRequest(view);
    this.#drawStatus(view);
    this.#problem.show([problem, isMidChore], () => [problem && problemNotice(problem, isMidChore)]);
    if (isChoosing) {
      const choice = wallets && choiceOf(wallets, lastWalletKey, problem, isMidChore);
      const facts = choice?.map(({ wallet, ...rest }) => [wallet.key, rest]) ?? "looking";
      this.#controls.show(facts, () => drawChoice(choice, (wallet) => void this.signer.start(wallet)));
    } else this.#drawControls(view);
    const helpFacts = isChoosing && wallets && { pageUrl: view.pageUrl, hasWallets: wallets.length > 0 };
    this.#help.show(helpFacts, () => [helpFacts && help(helpFacts.pageUrl, this.link.base, helpFacts.hasWallets)]);
    this.#expiry.say((isChoosing || view?.state === "blocked") && PAGE.linkLeft(expiresAtMs - Date.now()));
    this.#keepInSight();
  }

  #drawRequest(view: SigningView | undefined): void {
    const { attempt } = this.signer;
    // The exact cost holds for this attempt's wallet alone, so the link's own view goes on giving the estimate.
    const shown = attempt?.built?.view ?? view;
    const { title, roundName, details = [], payees, cost, state, network, madeBy = "chat" } = shown ?? {};

    this.#network.say(network && PAGE.network(network));
    this.#network.node.classList.toggle("real", network?.id === 1);
    this.#heading.show([title, roundName], () => {
      if (title) document.title = PAGE.tab(title);
      return [roundName && el("p", { class: "eyebrow" }, PAGE.round(roundName)), title && el("h1", {}, title)];
    });
    this.#details.show(details, () => details.map((detail) => el("p", {}, detail)));

    const paid = state !== "expired" && state !== "cancelled" && state !== "failed" && payees;
    this.#payees.show(paid, () => (paid ? payeeList(paid) : []));
    const caption = shown ? costCaption(shown, attempt?.built !== undefined) : PAGE.cost;
    const hasCost = cost !== undefined || state === "open";
    this.#cost.show([hasCost, caption, cost], () => [hasCost && costTable(caption, cost)]);

    const whose = (state === "open" || state === "blocked") && !(attempt && view?.progress) && shown?.whose;
    this.#whose.show(whose, () => (whose ? [el("h2", {}, PAGE.whose[madeBy]), el("p", {}, whose)] : []));

    const boardUrl = state !== "expired" && state !== "cancelled" && view?.boardUrl;
    // Another address makes the browser fetch the board again once the action is on it.
    const src = boardUrl && (view?.state === "done" ? `${boardUrl}?after=${view.txHash}` : boardUrl);
    this.#board.show(src, () => {
      if (!src) return [];
      const picture = el("img", { src, alt: PAGE.board, width: "1080", height: "1200" });
      picture.addEventListener("error", () => picture.remove());
      return [picture, view?.mapUrl && linkAway(view.mapUrl, { class: "button away" }, PAGE.map)];
    });
  }

  #drawStatus(view: SigningView | undefined): void {
    const { attempt } = this.signer;
    const reached = attempt ? STAGE_OF[attempt.step] : view?.state === "pending" ? STAGE_PENDING : undefined;
    this.#stages.show(reached, () => [view && reached !== undefined && stages(reached, view.kind)]);

    this.#timer.say(attempt && countdown(attempt, Date.now()));

    if (attempt) {
      const { step, place, wallet } = attempt;
      const { title, text } =
        step === "queue" ? { title: QUEUE.place(place?.ahead ?? 1), text: QUEUE.why } : PROGRESS[step](wallet.name);
      this.#status.show(title, () => [notice("busy", title, el("p", {}, text))]);
    } else if (view) {
      const { state, status } = view;
      // A blocked link's words count down, which a screen reader would read out at every look.
      this.#status.node.setAttribute("aria-live", state === "blocked" && this.#wasBlocked ? "off" : "polite");
      this.#wasBlocked = state === "blocked";
      this.#status.show([state, status], () => [state !== "open" && outcomeNotice(state, status)]);
    } else {
      const { isUnknown } = this.link;
      this.#status.show(isUnknown, () => [
        isUnknown ? outcomeNotice("expired", OUTCOMES.unknown) : notice("busy", PAGE.loading),
      ]);
    }
  }

  #drawControls(view: SigningView | undefined): void {
    const { attempt } = this.signer;
    // A chore has its Pause button instead.
    const cancel = attempt?.canStopNow && !view?.progress && (attempt.step === "queue" ? QUEUE.leave : PROGRESS.cancel);
    const { txHash, explorerUrl } = (!attempt && view) || {};
    this.#controls.show({ cancel, txHash, explorerUrl }, () => {
      if (cancel) return [button({ class: "button cancel" }, () => this.signer.stop(), cancel)];
      return txHash ? receipt(txHash, explorerUrl) : [];
    });
  }

  /** The button that was pressed is gone by now, and on a phone what took its place may be off the screen. */
  #keepInSight(): void {
    const { attempt, problem, hasStarted } = this.signer;
    // A chore's steps come quickly, and its Pause button must stay under the finger.
    const isChoreRunning = attempt !== undefined && this.link.view?.progress !== undefined;
    const moment = JSON.stringify([isChoreRunning || attempt?.step, problem?.title]);
    if (moment === this.#moment) return;
    this.#moment = moment;
    if (!hasStarted && !problem) return;
    (isChoreRunning ? this.#chore.node : this.#action).focus({ preventScroll: true });
    const news = isChoreRunning ? this.#chore : problem && !attempt ? this.#problem : this.#status;
    news.node.scrollIntoView({ block: "nearest" });
  }
}
