import type { MapPellet, MapShip, MapState } from "../map-protocol.js";
import { append, button, type Child, dynamic, el, note } from "../shared/dom.js";
import { ASTERIA, type MapBoard, type MapSelection, type OccupiedCell, stepsBetween } from "./board.js";
import type { RoundFeed } from "./fetch-round-state.js";
import { icon } from "./legend.js";
import { DETAILS } from "./words.js";

/** Of each kind, on one cell. */
const MOST_LISTED = 12;
const NEAREST_PELLETS = 3;

function pelletLine({ fuel, prizes, morePrizes }: MapPellet): HTMLElement {
  const prizeLine = (...words: Child[]): HTMLElement => el("p", { class: "prize" }, ...words);
  const lines = [
    el("p", {}, DETAILS.fuel(fuel)),
    ...(prizes ?? []).map(({ name, amount }) => prizeLine(DETAILS.prize(amount), el("bdi", {}, name))),
    morePrizes !== undefined && prizeLine(DETAILS.morePrizes(morePrizes)),
  ];
  return el("div", { class: "pellet" }, icon(prizes ? "prize" : fuel > 0 ? "fuel" : "empty"), el("div", {}, ...lines));
}

/** The first few things, and then how many more there are. */
function listed<Thing>(things: readonly Thing[], draw: (thing: Thing) => Child): Child[] {
  const shown = things.slice(0, MOST_LISTED).map(draw);
  return things.length > MOST_LISTED ? [...shown, note(DETAILS.more(things.length - MOST_LISTED))] : shown;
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
  readonly #title = dynamic("h2", { tabindex: "-1" });
  readonly #rank = dynamic("p", { class: "note" });
  readonly #place = dynamic("p", { class: "note place" });
  readonly #status = dynamic("p", { class: "status" });
  readonly #facts = dynamic("div", { class: "facts" });
  readonly node = el("section", { class: "details", "aria-label": DETAILS.label, hidden: true });
  #drawn: { readonly board: MapBoard; readonly selection: MapSelection; readonly potLovelace: string } | undefined;

  constructor(
    private readonly feed: RoundFeed,
    private readonly onFind: (selection: MapSelection) => void,
    onClose: () => void,
  ) {
    const close = button({ class: "button tool close", "aria-label": DETAILS.close }, onClose);
    const heading = el("div", { class: "title" }, this.#title, this.#rank, close, this.#place);
    append(this.node, heading, this.#status, this.#facts);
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
      ...listed(others, ({ name }) => chip({ ship: name }, icon("ship"), name)),
    ];
    const arePelletsChosen = !ship && !spot.isAsteria;
    const [own, beside] = arePelletsChosen ? [spot.pellets, []] : [[], spot.pellets];
    const nearChips = near.map((fuel) => {
      const words = DETAILS.near(fuel, stepsBetween(fuel, spot));
      return chip({ cell: { x: fuel.x, y: fuel.y } }, icon(fuel.hasPrize ? "prize" : "fuel"), words);
    });
    return [
      ...(ship ? tankLines(ship, state) : listed(own, pelletLine)),
      company.length + beside.length > 0 && el("h3", {}, DETAILS.alsoHere),
      ...listed(beside, pelletLine),
      company.length > 0 && el("div", { class: "chips" }, ...company),
      near.length > 0 && el("h3", {}, DETAILS.nearFuel),
      near.length > 0 && el("div", { class: "chips" }, ...nearChips),
    ];
  }
}
