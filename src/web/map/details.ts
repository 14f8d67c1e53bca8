import type { MapPellet, MapShip, MapState } from "../map-protocol.js";
import { button, type Child, el, Slot } from "../shared/dom.js";
import type { Feed } from "./feed.js";
import { ASTERIA, type Choice, type Field, type Spot, stepsBetween } from "./field.js";
import { icon } from "./legend.js";
import { DETAILS } from "./words.js";

/** Of each kind, on one cell. */
const MOST_LISTED = 12;
const NEAREST_PELLETS = 3;

function prizeLines({ prizes = [], morePrizes }: MapPellet): Child[] {
  return [
    ...prizes.map(({ name, amount }) => el("p", { class: "prize" }, DETAILS.prize(amount), el("bdi", {}, name))),
    morePrizes !== undefined && el("p", { class: "prize" }, DETAILS.morePrizes(morePrizes)),
  ];
}

function pelletLines(pellets: readonly MapPellet[]): Child[] {
  const lines = pellets.slice(0, MOST_LISTED).map((pellet) => {
    const figure = icon(pellet.prizes ? "prize" : pellet.fuel > 0 ? "fuel" : "empty");
    return el(
      "div",
      { class: "pellet" },
      figure,
      el("div", {}, el("p", {}, DETAILS.fuel(pellet.fuel)), ...prizeLines(pellet)),
    );
  });
  return [
    ...lines,
    pellets.length > MOST_LISTED && el("p", { class: "note" }, DETAILS.more(pellets.length - MOST_LISTED)),
  ];
}

function tankLines({ fuel }: MapShip, { tankFuel, fuelPerStep }: MapState): Child[] {
  const gauge = el("progress", { max: String(tankFuel), value: String(fuel), "aria-hidden": "true" });
  return [el("p", {}, DETAILS.tank(fuel, tankFuel, Math.floor(fuel / fuelPerStep))), gauge];
}

function titleOf(choice: Choice, spot: Spot | undefined): string {
  if ("ship" in choice) return choice.ship;
  if (spot?.isAsteria) return DETAILS.asteria;
  return spot?.pellets.length ? DETAILS.pellet(spot.hasPrize, spot.fuel) : DETAILS.nothing;
}

/** The card on what was chosen, and on all else that shares its cell. */
export class Details {
  readonly #title = new Slot(el("h2", { tabindex: "-1" }));
  readonly #rank = new Slot(el("p", { class: "note" }));
  readonly #place = new Slot(el("p", { class: "note place" }));
  readonly #status = new Slot(el("p", { class: "status" }));
  readonly #facts = new Slot(el("div", { class: "facts" }));
  readonly node: HTMLElement;
  #drawn: { readonly field: Field; readonly choice: Choice; readonly potLovelace: string } | undefined;

  constructor(
    private readonly feed: Feed,
    private readonly onFind: (choice: Choice) => void,
    onClose: () => void,
  ) {
    const close = button({ class: "button tool close", "aria-label": DETAILS.close }, onClose);
    this.node = el(
      "section",
      { class: "details", "aria-label": DETAILS.label, hidden: true },
      el("div", { class: "title" }, this.#title.node, this.#rank.node, close, this.#place.node),
      this.#status.node,
      this.#facts.node,
    );
  }

  focus(): void {
    this.#title.node.focus();
  }

  draw(choice: Choice | undefined): void {
    const { state, field, nowMs } = this.feed;
    this.node.hidden = !choice;
    if (!choice || !state) return;
    const ship = "ship" in choice ? field.ship(choice.ship) : undefined;
    const spot = field.spotOf(choice);
    if ("ship" in choice) {
      const win = field.fleet.wins.find(({ name }) => name === choice.ship);
      this.#status.say(
        ship ? DETAILS.readiness(ship, state, nowMs) : win ? DETAILS.mined(win.minedLovelace) : DETAILS.gone,
      );
    } else this.#status.say(spot?.isAsteria && DETAILS.pot(state));

    const drawn = this.#drawn;
    if (drawn?.field === field && drawn.choice === choice && drawn.potLovelace === state.potLovelace) return;
    if (drawn?.choice !== choice) this.node.scrollTop = 0;
    this.#drawn = { field, choice, potLovelace: state.potLovelace };
    const placings = [...field.fleet.wins, ...field.fleet.ships];
    const rank = 1 + placings.findIndex(({ name }) => "ship" in choice && name === choice.ship);
    const cell = "cell" in choice ? choice.cell : ship;
    this.#title.say(titleOf(choice, spot));
    this.#rank.say(rank > 0 && DETAILS.rank(rank, placings.length));
    this.#place.say(cell && DETAILS.place(cell, stepsBetween(cell, ASTERIA)));

    const near = ship ? field.fuelNear(ship, NEAREST_PELLETS) : [];
    const hadFocus = this.#facts.node.contains(document.activeElement);
    this.#facts.show([ship?.name, spot, near], () => (spot ? this.#factsOf(state, spot, ship, near) : []));
    if (hadFocus && !this.node.contains(document.activeElement)) this.focus();
  }

  #factsOf(state: MapState, spot: Spot, ship: MapShip | undefined, near: readonly Spot[]): Child[] {
    const chip = (choice: Choice, ...label: Child[]) =>
      button({ class: "button chip" }, () => this.onFind(choice), ...label);
    const others = spot.ships.filter((other) => other !== ship);
    const company = [
      ...(ship && spot.isAsteria ? [chip({ cell: ASTERIA }, icon("asteria"), DETAILS.asteria)] : []),
      ...others.slice(0, MOST_LISTED).map(({ name }) => chip({ ship: name }, icon("ship"), name)),
      ...(others.length > MOST_LISTED ? [el("p", { class: "note" }, DETAILS.more(others.length - MOST_LISTED))] : []),
    ];
    const arePelletsChosen = !ship && !spot.isAsteria;
    const [own, beside] = arePelletsChosen ? [spot.pellets, []] : [[], spot.pellets];
    const nearChips = near.map((fuel) =>
      chip(
        { cell: { x: fuel.x, y: fuel.y } },
        icon(fuel.hasPrize ? "prize" : "fuel"),
        DETAILS.near(fuel, stepsBetween(fuel, spot)),
      ),
    );
    return [
      ...(ship ? tankLines(ship, state) : pelletLines(own)),
      company.length + beside.length > 0 && el("h3", {}, DETAILS.alsoHere),
      ...pelletLines(beside),
      company.length > 0 && el("div", { class: "chips" }, ...company),
      near.length > 0 && el("h3", {}, DETAILS.nearFuel),
      near.length > 0 && el("div", { class: "chips" }, ...nearChips),
    ];
  }
}
