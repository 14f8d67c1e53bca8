import { el, logo, Slot } from "../shared/dom.js";
import type { Feed } from "./feed.js";
import { FIGURES, PAGE, SIGNAL } from "./words.js";

function troubleOf({ failure, state }: Feed): string | undefined {
  if (failure) return failure.retryAfterMs ? SIGNAL.slowedDown : SIGNAL.offline;
  if (state?.staleMs === undefined) return undefined;
  return state.staleMs === null ? SIGNAL.catchingUp : SIGNAL.stale(state.staleMs);
}

function figure(name: string) {
  const [term, value] = [new Slot(el("dt")), new Slot(el("dd"))];
  return {
    node: el("div", { class: name }, term.node, value.node),
    say(termText: string, valueText: string): void {
      term.say(termText);
      value.say(valueText);
    },
  };
}

/** The round's name, pot and countdown, and all that a viewer must know before trusting them. */
export class Masthead {
  readonly #name = new Slot(el("h1", { dir: "auto" }));
  readonly #signal = new Slot(el("p", { class: "signal" }));
  readonly #money = new Slot(el("p", { class: "badge" }));
  readonly #pot = figure("pot");
  readonly #time = figure("time");
  readonly #ships = figure("ships");
  readonly #figures = el("dl", { class: "figures" }, this.#pot.node, this.#time.node, this.#ships.node);
  readonly #trouble = new Slot(el("p", { class: "offline", role: "status" }));
  readonly #warning = el("p", { class: "warning" }, el("strong", {}, PAGE.unverified), " ", PAGE.unverifiedText);
  readonly node = el(
    "header",
    {},
    el(
      "div",
      { class: "top" },
      el("div", { class: "round" }, logo(), this.#name.node, this.#money.node),
      el("div", { class: "now" }, this.#figures, this.#signal.node),
    ),
    this.#warning,
    this.#trouble.node,
  );

  draw(feed: Feed): void {
    const { state, field, nowMs, failure } = feed;
    const trouble = troubleOf(feed);
    const signal = failure ? "lost" : trouble ? "behind" : "live";
    this.#name.show(state?.name, () => {
      document.title = PAGE.tab(state?.name ?? PAGE.map);
      return [state?.name ?? PAGE.brand];
    });
    this.#money.say(state && PAGE.money[state.money]);
    this.#money.node.classList.toggle("real", state?.money === "real");
    this.#signal.show([signal, state !== undefined], () => [state && el("span", { class: signal }, SIGNAL[signal])]);
    this.#trouble.say(trouble);
    this.#warning.hidden = state?.verified !== false;
    this.#figures.hidden = !state;
    if (!state) return;
    this.#pot.say(FIGURES.pot, FIGURES.potValue(state));
    this.#time.say(...FIGURES.time(state, nowMs));
    this.#ships.say(FIGURES.ships, FIGURES.shipsValue(field.fleet.ships.length));
  }
}
