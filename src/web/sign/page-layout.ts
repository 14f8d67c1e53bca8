import { append, button, dynamic, el, externalLink, logo } from "../shared/dom.js";
import type { SigningView } from "../signing-and-playground-protocol.js";
import type { AttemptRunner } from "./attempt-runner.js";
import { costTable, notice, outcomeNotice, payeeList, problemNotice, receipt, stages } from "./elements.js";
import type { InstalledWallet } from "./find-wallets.js";
import type { LinkState } from "./link-state.js";
import { SeriesProgress } from "./moderator-job-progress.js";
import { noWalletHelp } from "./no-wallet-help.js";
import type { Attempt, AttemptPhase } from "./signing-attempt.js";
import { choiceOf, drawChoice } from "./wallet-choice.js";
import { OUTCOMES, PROGRESS, QUEUE, SIGNING_PAGE } from "./words.js";

const STAGE_OF: Readonly<Record<AttemptPhase, number>> = {
  connect: 0,
  queue: 1,
  prepare: 1,
  sign: 1,
  catchUp: 1,
  send: 2,
  check: 2,
};
const STAGE_PENDING = 3;

/** The line under the notice, which changes too often to be read out. */
function countdown({ phase, place, built, resumesAtMs, catchUpLeftMs }: Attempt, nowMs: number): string | undefined {
  if (resumesAtMs > nowMs) return PROGRESS.slowedDown(resumesAtMs - nowMs);
  if (phase === "queue") return place && QUEUE.wait(place.waitMs);
  if (phase === "catchUp") return PROGRESS.catchUpLeft(catchUpLeftMs);
  if (phase !== "sign" || !built) return undefined;
  const { signByMs, turn } = built;
  if (signByMs <= nowMs) return PROGRESS.timeUp;
  if (!turn) return PROGRESS.timeLeft(signByMs - nowMs);
  const leftMs = Math.min(signByMs, turn.endsAtMs) - nowMs;
  return leftMs > 0 ? QUEUE.turnLeft(leftMs, turn.waiting) : QUEUE.turnOver;
}

function costCaption({ kind, state, progress }: SigningView, isBuilt: boolean): string {
  if (kind === "message") return SIGNING_PAGE.cost;
  if (isBuilt) return progress ? SIGNING_PAGE.transactionCost : SIGNING_PAGE.exactCost;
  if (state !== "open") return SIGNING_PAGE.exactCost;
  return progress?.sent ? SIGNING_PAGE.restCost : SIGNING_PAGE.estimatedCost;
}

/** Lays the page out once, and keeps it in step with the link, the attempt and the wallets. */
export class Screen {
  readonly #network = dynamic("p", { class: "badge" });
  readonly #offline = dynamic("p", { class: "offline", role: "status" });
  readonly #heading = dynamic("div", { class: "heading" });
  readonly #series = new SeriesProgress(() => this.runner.stop());
  readonly #details = dynamic("div", { class: "details" });
  readonly #payees = dynamic("div", { class: "card payees" });
  readonly #cost = dynamic("div", { class: "card" });
  readonly #whose = dynamic("div", { class: "whose" });
  readonly #stages = dynamic("div", { class: "progress" });
  readonly #status = dynamic("div", { class: "live", role: "status" });
  readonly #problem = dynamic("div", { class: "live", role: "alert" });
  readonly #timer = dynamic("p", { class: "timer", role: "timer" });
  readonly #controls = dynamic("div", { class: "controls" });
  readonly #help = dynamic("div", { class: "help" });
  readonly #expiry = dynamic("p", { class: "note" });
  readonly #board = dynamic("aside", { class: "board" });
  readonly #action = el("div", { class: "action", tabindex: "-1" });
  readonly #request = el("div", { class: "request" });
  #moment = "";
  #wasBlocked = false;

  constructor(
    private readonly link: LinkState,
    private readonly runner: AttemptRunner,
  ) {
    append(this.#action, this.#stages, this.#problem, this.#status, this.#timer, this.#controls, this.#help);
    append(this.#request, this.#heading, this.#series, this.#details, this.#payees, this.#cost, this.#whose);
    append(this.#request, this.#action, this.#expiry);
    document.body.replaceChildren(
      el("header", {}, el("p", { class: "brand" }, logo(), SIGNING_PAGE.brand), this.#network),
      this.#offline.node,
      el("main", {}, this.#request, this.#board),
      el("footer", { class: "note" }, SIGNING_PAGE.safety),
    );
  }

  /** `wallets` is undefined while it is too early to say that there are none. */
  draw(wallets: readonly InstalledWallet[] | undefined): void {
    const { view, failure, expiresAtMs } = this.link;
    const { attempt, problem, lastWalletKey } = this.runner;
    const isMidSeries = (view?.progress?.sent ?? 0) > 0;
    const isChoosing = view?.state === "open" && !attempt;

    const warning = failure?.kind === "refused" ? failure.message : SIGNING_PAGE.offline;
    this.#offline.say(failure && (failure.retryAfterMs ? SIGNING_PAGE.slowedDown : warning));
    this.#series.draw(view?.progress, attempt);
    this.#request.classList.toggle("under-way", view?.progress !== undefined && this.runner.hasStarted);
    this.#drawRequest(view);
    this.#drawStatus(view);
    this.#problem.show([problem, isMidSeries], () => [problem && problemNotice(problem, isMidSeries)]);
    if (isChoosing) {
      const choice = wallets && choiceOf(wallets, lastWalletKey, problem, isMidSeries);
      const facts = choice?.map(({ wallet, ...rest }) => [wallet.key, rest]) ?? "looking";
      this.#controls.show(facts, () => drawChoice(choice, (wallet) => void this.runner.start(wallet)));
    } else this.#drawControls(view);
    const helpFacts = isChoosing && wallets && { pageUrl: view.pageUrl, hasWallets: wallets.length > 0 };
    this.#help.show(helpFacts, () => [
      helpFacts && noWalletHelp(helpFacts.pageUrl, this.link.base, helpFacts.hasWallets),
    ]);
    this.#expiry.say((isChoosing || view?.state === "blocked") && SIGNING_PAGE.linkLeft(expiresAtMs - Date.now()));
    this.#keepInView();
  }

  #drawRequest(view: SigningView | undefined): void {
    const { attempt } = this.runner;
    // The exact cost holds for this attempt's wallet alone, so the link's own view goes on giving the estimate.
    const shown = attempt?.built?.view ?? view;
    const { title, roundName, details = [], payees, cost, state, network, madeBy = "chat" } = shown ?? {};

    this.#network.say(network && SIGNING_PAGE.network(network));
    this.#network.node.classList.toggle("real", network?.id === 1);
    this.#heading.show([title, roundName], () => {
      if (title) document.title = SIGNING_PAGE.tab(title);
      return [roundName && el("p", { class: "eyebrow" }, SIGNING_PAGE.round(roundName)), title && el("h1", {}, title)];
    });
    this.#details.show(details, () => details.map((detail) => el("p", {}, detail)));

    const paid = state !== "expired" && state !== "cancelled" && state !== "failed" && payees;
    this.#payees.show(paid, () => (paid ? payeeList(paid) : []));
    const caption = shown ? costCaption(shown, attempt?.built !== undefined) : SIGNING_PAGE.cost;
    const hasCost = cost !== undefined || state === "open";
    this.#cost.show([hasCost, caption, cost], () => [hasCost && costTable(caption, cost)]);

    const whose = (state === "open" || state === "blocked") && !(attempt && view?.progress) && shown?.whose;
    this.#whose.show(whose, () => (whose ? [el("h2", {}, SIGNING_PAGE.whose[madeBy]), el("p", {}, whose)] : []));

    const boardUrl = state !== "expired" && state !== "cancelled" && view?.boardUrl;
    // Another address makes the browser fetch the board again once the action is on it.
    const src = boardUrl && (view?.state === "done" ? `${boardUrl}?after=${view.txHash}` : boardUrl);
    this.#board.show(src, () => {
      if (!src) return [];
      const picture = el("img", { src, alt: SIGNING_PAGE.board, width: "1080", height: "1200" });
      picture.addEventListener("error", () => picture.remove());
      return [picture, view?.mapUrl && externalLink(view.mapUrl, { class: "button away" }, SIGNING_PAGE.map)];
    });
  }

  #drawStatus(view: SigningView | undefined): void {
    const { attempt } = this.runner;
    const reached = attempt ? STAGE_OF[attempt.phase] : view?.state === "pending" ? STAGE_PENDING : undefined;
    this.#stages.show(reached, () => [view && reached !== undefined && stages(reached, view.kind)]);

    this.#timer.say(attempt && countdown(attempt, Date.now()));

    if (attempt) {
      const { phase, place, wallet } = attempt;
      const { title, text } =
        phase === "queue" ? { title: QUEUE.place(place?.ahead ?? 1), text: QUEUE.why } : PROGRESS[phase](wallet.name);
      this.#status.show(title, () => [notice("busy", title, el("p", {}, text))]);
    } else if (view) {
      const { state, status } = view;
      // A blocked link's text holds a countdown, which a screen reader would read out at every poll.
      this.#status.node.setAttribute("aria-live", state === "blocked" && this.#wasBlocked ? "off" : "polite");
      this.#wasBlocked = state === "blocked";
      this.#status.show([state, status], () => [state !== "open" && outcomeNotice(state, status)]);
    } else {
      const { isUnknown } = this.link;
      this.#status.show(isUnknown, () => [
        isUnknown ? outcomeNotice("expired", OUTCOMES.unknown) : notice("busy", SIGNING_PAGE.loading),
      ]);
    }
  }

  #drawControls(view: SigningView | undefined): void {
    const { attempt } = this.runner;
    // A series of transactions has its Pause button instead.
    const cancel =
      attempt?.canStopNow && !view?.progress && (attempt.phase === "queue" ? QUEUE.leave : PROGRESS.cancel);
    const { txHash, explorerUrl } = (!attempt && view) || {};
    this.#controls.show({ cancel, txHash, explorerUrl }, () => {
      if (cancel) return [button({ class: "button cancel" }, () => this.runner.stop(), cancel)];
      return txHash ? receipt(txHash, explorerUrl) : [];
    });
  }

  /** The button that was pressed is gone by now, and on a phone what took its place may be off the screen. */
  #keepInView(): void {
    const { attempt, problem, hasStarted } = this.runner;
    // The transactions of a series come quickly, and its Pause button must stay under the finger.
    const isSeriesRunning = attempt !== undefined && this.link.view?.progress !== undefined;
    const moment = JSON.stringify([isSeriesRunning || attempt?.phase, problem?.title]);
    if (moment === this.#moment) return;
    this.#moment = moment;
    if (!hasStarted && !problem) return;
    (isSeriesRunning ? this.#series.node : this.#action).focus({ preventScroll: true });
    const news = isSeriesRunning ? this.#series : problem && !attempt ? this.#problem : this.#status;
    news.node.scrollIntoView({ block: "nearest" });
  }
}
