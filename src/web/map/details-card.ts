import type { MapPellet, MapShip, MapState } from "../map-protocol.js";
import { button, type Child, DynamicElement, el } from "../shared/dom.js";
import { ASTERIA, type MapBoard, type MapSelection, type OccupiedCell, stepsBetween } from "./board.js";
import { icon } from "./legend.js";
import type { RoundFeed } from "./round-feed.js";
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

function titleOf(selection: MapSelection, spot: OccupiedCell | undefined): string {
  if (selection.ship !== undefined) return selection.ship;
  if (spot?.isAsteria) return DETAILS.asteria;
  return spot?.pellets.length ? DETAILS.pellet(spot.hasPrize, spot.fuel) : DETAILS.nothing;
}

/** The card with details of the selected object, and of everything else on its cell. */
export class DetailsCard {
  readonly #title = new DynamicElement(el("h2", { tabindex: "-1" }));
  readonly #rank = new DynamicElement(el("p", { class: "note" }));
  readonly #place = new DynamicElement(el("p", { class: "note place" }));
  readonly #status = new DynamicElement(el("p", { class: "status" }));
  readonly #facts = new DynamicElement(el("div", { class: "facts" }));
  readonly node: HTMLElement;
  #drawn: { readonly board: MapBoard; readonly selection: MapSelection; readonly potLovelace: string } | undefined;

  constructor(
    private readonly feed: RoundFeed,
    private readonly onFind: (selection: MapSelection) => void,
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

  draw(selection: MapSelection | undefined): void {
    const { state, board, nowMs } = this.feed;
    this.node.hidden = !selection;
    if (!selection || !state) return;
    const ship = board.ship(selection.ship);
    const spot = board.spotOf(selection);
    if (selection.ship !== undefined) {
      const win = board.fleet.wins.find(({ name }) => name === selection.ship);
      this.#status.say(
        ship ? DETAILS.readiness(ship, state, nowMs) : win ? DETAILS.mined(win.minedLovelace) : DETAILS.gone,
      );
    } else this.#status.say(spot?.isAsteria && DETAILS.pot(state));

    const drawn = this.#drawn;
    if (drawn?.board === board && drawn.selection === selection && drawn.potLovelace === state.potLovelace) return;
    if (drawn?.selection !== selection) this.node.scrollTop = 0;
    this.#drawn = { board, selection, potLovelace: state.potLovelace };
    const placings = [...board.fleet.wins, ...board.fleet.ships];
    const rank = 1 + placings.findIndex(({ name }) => name === selection.ship);
    const cell = selection.cell ?? ship;
    this.#title.say(titleOf(selection, spot));
    this.#rank.say(rank > 0 && DETAILS.rank(rank, placings.length));
    this.#place.say(cell && DETAILS.place(cell, stepsBetween(cell, ASTERIA)));

    const near = ship ? board.fuelNear(ship, NEAREST_PELLETS) : [];
    const hadFocus = this.#facts.node.contains(document.activeElement);
    this.#facts.show([ship?.name, spot, near], () => (spot ? this.#factsOf(state, spot, ship, near) : []));
    if (hadFocus && !this.node.contains(document.activeElement)) this.focus();
  }

  #factsOf(state: MapState, spot: OccupiedCell, ship: MapShip | undefined, near: readonly OccupiedCell[]): Child[] {
    const chip = (selection: MapSelection, ...label: Child[]) =>
      button({ class: "button chip" }, () => this.onFind(selection), ...label);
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
