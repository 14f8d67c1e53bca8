import { dynamic, el, logo } from "../shared/dom.js";
import type { RoundFeed } from "./fetch-round-state.js";
import { FIGURES, MAP_PAGE, SIGNAL } from "./words.js";

function warningOf({ failure, state }: RoundFeed): string | undefined {
  if (failure) return failure.retryAfterMs ? SIGNAL.slowedDown : SIGNAL.offline;
  if (state?.staleMs === undefined) return undefined;
  return state.staleMs === null ? SIGNAL.catchingUp : SIGNAL.stale(state.staleMs);
}

function figure(name: string) {
  const [term, value] = [dynamic("dt"), dynamic("dd")];
  return {
    node: el("div", { class: name }, term, value),
    say(termText: string, valueText: string): void {
      term.say(termText);
      value.say(valueText);
    },
  };
}

/** The round's name, pot and countdown, with a warning if they are out of date or its scripts are unverified. */
export class MapHeader {
  readonly #name = dynamic("h1", { dir: "auto" });
  readonly #signal = dynamic("p", { class: "signal" });
  readonly #money = dynamic("p", { class: "badge" });
  readonly #pot = figure("pot");
  readonly #time = figure("time");
  readonly #ships = figure("ships");
  readonly #figures = el("dl", { class: "figures" }, this.#pot, this.#time, this.#ships);
  readonly #offline = dynamic("p", { class: "offline", role: "status" });
  readonly #warning = el(
    "p",
    { class: "warning" },
    el("strong", {}, MAP_PAGE.unverified),
    " ",
    MAP_PAGE.unverifiedText,
  );
  readonly #round = el("div", { class: "round" }, logo(), this.#name, this.#money);
  readonly #now = el("div", { class: "now" }, this.#figures, this.#signal);
  readonly node = el("header", {}, el("div", { class: "top" }, this.#round, this.#now), this.#warning, this.#offline);

  draw(feed: RoundFeed): void {
    const { state, board, nowMs, failure } = feed;
    const warning = warningOf(feed);
    const signal = failure ? "lost" : warning ? "behind" : "live";
    this.#name.show(state?.name, () => {
      document.title = MAP_PAGE.tab(state?.name ?? MAP_PAGE.map);
      return [state?.name ?? MAP_PAGE.brand];
    });
    this.#money.say(state && MAP_PAGE.money[state.money]);
    this.#money.node.classList.toggle("real", state?.money === "real");
    this.#signal.show([signal, state !== undefined], () => [state && el("span", { class: signal }, SIGNAL[signal])]);
    this.#offline.say(warning);
    this.#warning.hidden = state?.verified !== false;
    this.#figures.hidden = !state;
    if (!state) return;
    this.#pot.say(FIGURES.pot, FIGURES.potValue(state));
    this.#time.say(...FIGURES.time(state, nowMs));
    this.#ships.say(FIGURES.ships, FIGURES.shipsValue(board.fleet.ships.length));
  }
}
