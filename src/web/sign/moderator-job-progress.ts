import { button, DynamicElement, dynamic, el } from "../shared/dom.js";
import type { SigningView } from "../signing-and-playground-protocol.js";
import type { Attempt } from "./signing-attempt.js";
import { SERIES } from "./words.js";

/** The progress of a moderator's series of transactions. Its parts are never replaced, so a tap on Pause lands however fast it runs. */
export class SeriesProgress {
  readonly #count = dynamic("p", { role: "status" });
  readonly #bar = el("progress", { "aria-label": SERIES.label });
  readonly #pause: DynamicElement;
  readonly node: HTMLElement;

  constructor(onPause: () => void) {
    this.#pause = new DynamicElement(button({ class: "button" }, onPause));
    this.node = el("div", { class: "series", tabindex: "-1" }, this.#count, this.#pause, this.#bar);
  }

  draw(progress: SigningView["progress"], attempt: Attempt | undefined): void {
    this.node.hidden = !progress;
    if (!progress) return;
    const isSigning = attempt !== undefined && progress.sent < progress.total;
    this.#count.say(isSigning ? SERIES.signing(progress) : SERIES.resting(progress));
    this.#bar.max = progress.total;
    this.#bar.value = progress.sent;
    this.#pause.node.hidden = !isSigning;
    this.#pause.say(attempt?.isPausing ? SERIES.pausing : SERIES.pause);
  }
}
