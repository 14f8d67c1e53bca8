import { dynamic, el, externalLink, logo } from "../shared/dom.js";
import { ASTERIA, type MapSelection } from "./board.js";
import { DetailsCard } from "./details-card.js";
import { RoundFeed } from "./fetch-round-state.js";
import { MapHeader } from "./header.js";
import { Leaderboard } from "./leaderboard.js";
import { drawMapLegend } from "./legend.js";
import { MapView } from "./map-view.js";
import { LEGEND, MAP_PAGE } from "./words.js";

/** Twice a second, so that a countdown skips none. */
const DRAW_EVERY_MS = 500;

const base = location.pathname.replace(/\/+$/, "");
const feed = new RoundFeed(base, draw);
const header = new MapHeader();
const mapView = new MapView(feed, (selection, byKeyboard) =>
  byKeyboard && selection ? open(selection) : choose(selection),
);
const replay = externalLink(`/api/v1${base}/replay.gif`, { class: "button replay" }, MAP_PAGE.replay);
const leaderboard = new Leaderboard(feed, find, replay);
const details = new DetailsCard(feed, find, close);
const legend = dynamic("ul", { class: "legend", "aria-label": LEGEND.label });
const panel = el("div", { class: "panel" }, leaderboard, details);
const layout = el("div", { class: "board" }, mapView, legend, panel);
const blank = dynamic("div", { class: "blank", role: "status" });

let chosen: MapSelection | undefined;
/** The element that had the focus before the details card opened. */
let opener: Element | null = null;
let hasOpened = false;

function draw(): void {
  const { state, board, isUnknown } = feed;
  header.draw(feed);
  layout.hidden = !state;
  blank.show([!state, isUnknown], () => {
    if (state) return [];
    return isUnknown
      ? [logo(), el("h2", {}, MAP_PAGE.unknown), el("p", {}, MAP_PAGE.unknownText)]
      : [logo(), MAP_PAGE.loading];
  });
  if (!state) return;
  legend.show(state.leastDistance, () => drawMapLegend(state));
  replay.hidden = state.phase === "upcoming" || board.fleet.ships.length + board.fleet.wins.length === 0;
  // First, so that the leaderboard knows how much room is left for the chosen row.
  details.draw(chosen);
  leaderboard.draw(chosen);
  mapView.draw(chosen);
  if (hasOpened) return;
  hasOpened = true;
  followAddress();
}

/** The address names the chosen ship, so that it can be passed on. A fragment never reaches the server. */
function choose(selection: MapSelection | undefined): void {
  chosen = selection;
  history.replaceState(null, "", selection?.ship ? `#${selection.ship}` : location.pathname);
  draw();
}

function open(selection: MapSelection): void {
  if (!details.node.contains(document.activeElement)) opener = document.activeElement;
  choose(selection);
  details.focus();
}

function bringIntoView(selection: MapSelection): void {
  const hasMined = feed.board.fleet.wins.some(({ name }) => name === selection.ship);
  const spot = feed.board.spotOf(hasMined ? { cell: ASTERIA } : selection);
  if (spot) mapView.find(spot);
}

function find(selection: MapSelection): void {
  open(selection);
  bringIntoView(selection);
}

function close(): void {
  const hadFocus = details.node.contains(document.activeElement);
  choose(undefined);
  if (hadFocus && opener instanceof HTMLElement && opener.isConnected) opener.focus();
  else if (hadFocus) mapView.focus();
  opener = null;
}

function followAddress(): void {
  const ship = /^#(SHIP\d{1,20})$/i.exec(location.hash)?.[1]?.toUpperCase();
  if (!ship) return;
  choose({ ship });
  bringIntoView({ ship });
}

document.body.replaceChildren(header.node, el("main", {}, blank, layout));
document.addEventListener("keydown", ({ key }) => key === "Escape" && chosen && close());
window.addEventListener("hashchange", followAddress);
draw();
setInterval(() => document.hidden || draw(), DRAW_EVERY_MS);
feed.watch();
