import type { SigningView } from "../protocol.js";
import { button, el, logo, Slot } from "../shared/dom.js";
import { help } from "./help.js";
import type { Link } from "./link.js";
import { costTable, notice, outcomeNotice, problemNotice, receipt, stages, walletButton } from "./parts.js";
import { PRACTICE_KEY } from "./practice-wallet.js";
import type { Signer, Step } from "./signer.js";
import type { Wallet } from "./wallets.js";
import { OUTCOMES, PAGE, PROGRESS, WALLETS } from "./words.js";

const STAGE_OF: Readonly<Record<Step, number>> = { connect: 0, prepare: 1, sign: 1, send: 2, check: 2 };
const STAGE_PENDING = 3;

const slot = (tag: keyof HTMLElementTagNameMap, name: string, role?: string) =>
  new Slot(el(tag, { class: name, role }));

/** Lays the page out once, and keeps it in step with the link, the signer and the wallets. */
export class Screen {
  readonly #network = slot("p", "badge");
  readonly #offline = slot("p", "offline", "status");
  readonly #heading = slot("div", "heading");
  readonly #details = slot("div", "details");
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
    ...[this.#stages, this.#status, this.#problem, this.#timer, this.#controls, this.#help].map(({ node }) => node),
  );
  #moment = "";
  #wasBlocked = false;

  constructor(
    private readonly link: Link,
    private readonly signer: Signer,
  ) {
    const request = [this.#heading, this.#details, this.#cost, this.#whose].map(({ node }) => node);
    document.body.replaceChildren(
      el("header", {}, el("p", { class: "brand" }, logo(), PAGE.brand), this.#network.node),
      this.#offline.node,
      el("main", {}, el("div", { class: "request" }, ...request, this.#action, this.#expiry.node), this.#board.node),
      el("footer", { class: "note" }, PAGE.safety),
    );
  }

  /** `wallets` is undefined while it is too early to say that there are none. */
  draw(wallets: readonly Wallet[] | undefined): void {
    const { view, isOffline, expiresAtMs } = this.link;
    const { attempt, problem } = this.signer;
    const isChoosing = view?.state === "open" && !attempt;

    this.#offline.say(isOffline && PAGE.offline);
    this.#drawRequest(view);
    this.#drawStatus(view);
    this.#problem.show(problem, () => [problem && problemNotice(problem)]);
    if (isChoosing) this.#drawChoice(wallets);
    else this.#drawControls(view);
    const helpFacts = isChoosing && wallets && { pageUrl: view.pageUrl, hasWallets: wallets.length > 0 };
    this.#help.show(helpFacts, () => [helpFacts && help(helpFacts.pageUrl, this.link.base, helpFacts.hasWallets)]);
    this.#expiry.say((isChoosing || view?.state === "blocked") && PAGE.linkLeft(expiresAtMs - Date.now()));
    this.#keepInSight(JSON.stringify([attempt?.step, problem?.title]));
  }

  #drawRequest(view: SigningView | undefined): void {
    const { attempt } = this.signer;
    // The exact cost holds for this attempt's wallet alone, so the link's own view goes on giving the estimate.
    const shown = attempt?.built?.view ?? view;
    const { title, roundName, details = [], cost, kind, state, network } = shown ?? {};

    this.#network.say(network && PAGE.network(network));
    this.#network.node.classList.toggle("real", network?.id === 1);
    this.#heading.show([title, roundName], () => {
      if (title) document.title = PAGE.tab(title);
      return [roundName && el("p", { class: "eyebrow" }, PAGE.round(roundName)), title && el("h1", {}, title)];
    });
    this.#details.show(details, () => details.map((detail) => el("p", {}, detail)));

    const isEstimate = state === "open" && !attempt?.built;
    const caption = kind === "message" ? PAGE.cost : isEstimate ? PAGE.estimatedCost : PAGE.exactCost;
    const hasCost = cost !== undefined || state === "open";
    this.#cost.show([hasCost, caption, cost], () => [hasCost && costTable(caption, cost)]);

    const whose = (state === "open" || state === "blocked") && shown?.whose;
    this.#whose.show(whose, () => (whose ? [el("h2", {}, PAGE.whose), el("p", {}, whose)] : []));

    const boardUrl = state !== "expired" && view?.boardUrl;
    // Another address makes the browser fetch the board again once the action is on it.
    const src = boardUrl && (view?.state === "done" ? `${boardUrl}?after=${view.txHash}` : boardUrl);
    this.#board.show(src, () => {
      if (!src) return [];
      const picture = el("img", { src, alt: PAGE.board, width: "1080", height: "1200" });
      picture.addEventListener("error", () => picture.remove());
      return [picture];
    });
  }

  #drawStatus(view: SigningView | undefined): void {
    const { attempt } = this.signer;
    const reached = attempt ? STAGE_OF[attempt.step] : view?.state === "pending" ? STAGE_PENDING : undefined;
    this.#stages.show(reached, () => [view && reached !== undefined && stages(reached, view.kind)]);

    const leftMs = attempt?.step === "sign" && attempt.built && attempt.built.signByMs - Date.now();
    this.#timer.say(typeof leftMs === "number" && (leftMs > 0 ? PROGRESS.timeLeft(leftMs) : PROGRESS.timeUp));

    if (attempt) {
      const { title, text } = PROGRESS[attempt.step](attempt.wallet.name);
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

  #drawChoice(wallets: readonly Wallet[] | undefined): void {
    const { problem, lastWallet } = this.signer;
    const isPractice = ({ key }: Wallet): boolean => key === PRACTICE_KEY;
    const labelOf = ({ key, name }: Wallet): string => {
      if (!problem || key !== lastWallet?.key) return WALLETS.sign(name);
      return problem.needsSecondSignature ? WALLETS.signAgain(name) : WALLETS.retry(name);
    };
    this.#controls.show(wallets?.map((wallet) => [wallet.key, labelOf(wallet)]) ?? "looking", () => {
      if (!wallets) return [el("p", { class: "note" }, WALLETS.looking)];
      if (wallets.length === 0) return [];
      const sorted = [...wallets].sort((one, other) => Number(isPractice(other)) - Number(isPractice(one)));
      const hasPractice = wallets.some(isPractice);
      const usual = hasPractice || wallets.length === 1 ? sorted[0] : undefined;
      const primary = problem?.needsSecondSignature ? lastWallet : usual;
      return [
        el("h2", {}, WALLETS.heading),
        ...sorted.map((wallet) =>
          walletButton(wallet, labelOf(wallet), wallet.key === primary?.key, () => void this.signer.start(wallet)),
        ),
        el("p", { class: "note" }, hasPractice ? WALLETS.practiceExplanation : WALLETS.explanation),
      ];
    });
  }

  #drawControls(view: SigningView | undefined): void {
    const { attempt, canCancel } = this.signer;
    const { txHash, explorerUrl } = (!attempt && view) || {};
    this.#controls.show({ canCancel, txHash, explorerUrl }, () => {
      if (canCancel) return [button({ class: "button cancel" }, () => this.signer.cancel(), PROGRESS.cancel)];
      return txHash ? receipt(txHash, explorerUrl) : [];
    });
  }

  /** The button that was pressed is gone by now, and on a phone what took its place may be off the screen. */
  #keepInSight(moment: string): void {
    if (moment === this.#moment) return;
    this.#moment = moment;
    if (!this.signer.lastWallet) return;
    this.#action.focus({ preventScroll: true });
    (this.signer.problem ? this.#problem : this.#status).node.scrollIntoView({ block: "nearest" });
  }
}
