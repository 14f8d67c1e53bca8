import type { SigningView } from "../protocol.js";
import { button, el, Slot } from "../shared/dom.js";
import type { Attempt } from "./attempt.js";
import { CHORE } from "./words.js";

/** How far a moderator's chore has come. Its parts are never replaced, so a tap on Pause lands however fast it runs. */
export class ChoreCard {
  readonly #count = new Slot(el("p", { role: "status" }));
  readonly #bar = el("progress", { "aria-label": CHORE.label });
  readonly #pause: Slot;
  readonly node: HTMLElement;

  constructor(onPause: () => void) {
    this.#pause = new Slot(button({ class: "button" }, onPause));
    this.node = el("div", { class: "chore", tabindex: "-1" }, this.#count.node, this.#pause.node, this.#bar);
  }

  draw(progress: SigningView["progress"], attempt: Attempt | undefined): void {
    this.node.hidden = !progress;
    if (!progress) return;
    const isSigning = attempt !== undefined && progress.sent < progress.total;
    this.#count.say(isSigning ? CHORE.signing(progress) : CHORE.resting(progress));
    this.#bar.max = progress.total;
    this.#bar.value = progress.sent;
    this.#pause.node.hidden = !isSigning;
    this.#pause.say(attempt?.isPausing ? CHORE.pausing : CHORE.pause);
  }
}
