import type { MapShip, ShipLayer } from "../map-protocol.js";
import { button, type Child, DynamicElement, dynamic, el } from "../shared/dom.js";
import { ASTERIA, isFlying, type MapSelection, stepsBetween } from "./board.js";
import type { RoundFeed } from "./fetch-round-state.js";
import { icon } from "./legend.js";
import { LEADERBOARD, LEGEND } from "./words.js";

const PAGE_ROWS = 50;
/** The search box shows only with at least this many rows. */
const LEAST_TO_SEARCH = 12;
const MAX_SEARCH_CHARACTERS = 32;

type Placing = MapShip | ShipLayer["wins"][number];

function drawRow(rank: number, placing: Placing, isInFlight: boolean): Child[] {
  const cell = (name: string, ...children: Child[]) => el("span", { class: name }, ...children, " ");
  const start = (figure: HTMLElement): Child[] => [cell("rank", String(rank)), figure, cell("ship", placing.name)];
  if ("minedLovelace" in placing) {
    return [...start(icon("asteria")), cell("won", LEADERBOARD.mined(placing.minedLovelace))];
  }
  return [
    ...start(icon(isInFlight ? "flying" : "ship")),
    cell("steps", LEADERBOARD.away(stepsBetween(placing, ASTERIA))),
    cell("tank", LEADERBOARD.fuel(placing.fuel)),
    isInFlight && cell("unseen", LEGEND.flying),
  ];
}

/** The ranking. A press on a row shows its ship. A row stays the same node as it moves, so it keeps the focus. */
export class Leaderboard {
  readonly #search = el("input", {
    type: "search",
    "aria-label": LEADERBOARD.search,
    placeholder: LEADERBOARD.searchHint,
    maxlength: String(MAX_SEARCH_CHARACTERS),
    autocomplete: "off",
  });
  readonly #list = el("ol", { class: "rows" });
  readonly #note = dynamic("p", { class: "note", role: "status" });
  readonly #more = new DynamicElement(button({ class: "button more" }, () => this.#showMore()));
  readonly node = el("section", { class: "leaderboard", "aria-labelledby": "leaderboard" });
  #rows = new Map<string, { readonly item: HTMLElement; readonly slot: DynamicElement }>();
  #mostRows = PAGE_ROWS;
  #chosen: MapSelection | undefined;

  constructor(
    private readonly feed: RoundFeed,
    private readonly onFind: (selection: MapSelection) => void,
    replayLink: HTMLElement,
  ) {
    const heading = el("h2", { id: "leaderboard" }, LEADERBOARD.heading);
    const title = el("div", { class: "title" }, heading, this.#search, replayLink);
    this.node.append(title, this.#list, this.#note.node, this.#more.node);
    this.#search.addEventListener("input", () => {
      this.#mostRows = PAGE_ROWS;
      this.draw(this.#chosen);
    });
  }

  draw(chosen: MapSelection | undefined): void {
    const { state, board, nowMs } = this.feed;
    const isNewChoice = chosen !== this.#chosen;
    this.#chosen = chosen;
    const all: Placing[] = [...board.fleet.wins, ...board.fleet.ships];
    const typed = this.#search.value.replace(/\s/g, "").toUpperCase();
    const found = all
      .map((placing, index) => ({ placing, rank: index + 1 }))
      .filter(({ placing }) => placing.name.toUpperCase().includes(typed));
    const shown = found.slice(0, this.#mostRows);

    const rows = new Map(
      shown.map(({ placing, rank }) => {
        const { name } = placing;
        const row = this.#rows.get(name) ?? this.#newRow(name);
        const isInFlight = state?.phase === "running" && "readyAtMs" in placing && isFlying(placing, nowMs);
        row.slot.show([rank, placing, isInFlight], () => drawRow(rank, placing, isInFlight));
        const current = String(chosen?.ship === name);
        if (row.slot.node.getAttribute("aria-current") !== current) row.slot.node.setAttribute("aria-current", current);
        return [name, row];
      }),
    );
    for (const [name, { item }] of this.#rows) if (!rows.has(name)) item.remove();
    this.#rows = rows;
    this.#arrange();
    if (isNewChoice && chosen?.ship) rows.get(chosen.ship)?.item.scrollIntoView({ block: "nearest" });

    const isOver = state?.phase === "ended" || state?.phase === "closed";
    const none = all.length > 0 ? LEADERBOARD.noMatch : isOver ? LEADERBOARD.emptyOver : LEADERBOARD.empty;
    this.#note.say(found.length === 0 && none);
    this.#search.hidden = all.length < LEAST_TO_SEARCH && typed === "";
    this.#more.node.hidden = shown.length === found.length;
    this.#more.say(LEADERBOARD.more(found.length - shown.length));
  }

  #newRow(ship: string) {
    const slot = new DynamicElement(button({ class: "row" }, () => this.onFind({ ship })));
    return { item: el("li", {}, slot.node), slot };
  }

  #arrange(): void {
    const focused = document.activeElement;
    for (const [index, { item }] of [...this.#rows.values()].entries()) {
      const there = this.#list.children.item(index);
      if (there !== item) this.#list.insertBefore(item, there);
    }
    // Moving a node drops its focus.
    if (focused instanceof HTMLElement && focused !== document.activeElement) focused.focus({ preventScroll: true });
  }

  #showMore(): void {
    const firstNew = this.#mostRows;
    this.#mostRows += PAGE_ROWS;
    this.draw(this.#chosen);
    [...this.#rows.values()][firstNew]?.slot.node.focus();
  }
}
