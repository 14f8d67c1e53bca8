import { el, linkAway, logo, Slot } from "../shared/dom.js";
import { Details } from "./details.js";
import { Feed } from "./feed.js";
import { ASTERIA, type Choice } from "./field.js";
import { Leaderboard } from "./leaderboard.js";
import { drawLegend } from "./legend.js";
import { Masthead } from "./masthead.js";
import { Stage } from "./stage.js";
import { LEGEND, PAGE } from "./words.js";

/** Twice a second, so that a countdown skips none. */
const DRAW_EVERY_MS = 500;

const base = location.pathname.replace(/\/+$/, "");
const feed = new Feed(base, draw);
const masthead = new Masthead();
const stage = new Stage(feed, (choice, byKeyboard) => (byKeyboard && choice ? open(choice) : choose(choice)));
const replay = linkAway(`/api/v1${base}/replay.gif`, { class: "button replay" }, PAGE.replay);
const leaderboard = new Leaderboard(feed, find, replay);
const details = new Details(feed, find, close);
const legend = new Slot(el("ul", { class: "legend", "aria-label": LEGEND.label }));
const panel = el("div", { class: "panel" }, leaderboard.node, details.node);
const board = el("div", { class: "board" }, stage.node, legend.node, panel);
const blank = new Slot(el("div", { class: "blank", role: "status" }));

let chosen: Choice | undefined;
/** What had the focus before the details took it. */
let opener: Element | null = null;
let hasOpened = false;

function draw(): void {
  const { state, field, isUnknown } = feed;
  masthead.draw(feed);
  board.hidden = !state;
  blank.show([!state, isUnknown], () => {
    if (state) return [];
    return isUnknown ? [logo(), el("h2", {}, PAGE.unknown), el("p", {}, PAGE.unknownText)] : [logo(), PAGE.loading];
  });
  if (!state) return;
  legend.show(state.leastDistance, () => drawLegend(state));
  replay.hidden = state.phase === "upcoming" || field.fleet.ships.length + field.fleet.wins.length === 0;
  // First, so that the leaderboard knows how much room is left for the chosen row.
  details.draw(chosen);
  leaderboard.draw(chosen);
  stage.draw(chosen);
  if (hasOpened) return;
  hasOpened = true;
  followAddress();
}

/** The address names the chosen ship, so that it can be passed on. A fragment never reaches the server. */
function choose(choice: Choice | undefined): void {
  chosen = choice;
  history.replaceState(null, "", choice && "ship" in choice ? `#${choice.ship}` : location.pathname);
  draw();
}

function open(choice: Choice): void {
  if (!details.node.contains(document.activeElement)) opener = document.activeElement;
  choose(choice);
  details.focus();
}

function bringIntoSight(choice: Choice): void {
  const hasMined = "ship" in choice && feed.field.fleet.wins.some(({ name }) => name === choice.ship);
  const spot = feed.field.spotOf(hasMined ? { cell: ASTERIA } : choice);
  if (spot) stage.find(spot);
}

function find(choice: Choice): void {
  open(choice);
  bringIntoSight(choice);
}

function close(): void {
  const hadFocus = details.node.contains(document.activeElement);
  choose(undefined);
  if (hadFocus && opener instanceof HTMLElement && opener.isConnected) opener.focus();
  else if (hadFocus) stage.focus();
  opener = null;
}

function followAddress(): void {
  const ship = /^#(SHIP\d{1,20})$/i.exec(location.hash)?.[1]?.toUpperCase();
  if (!ship) return;
  choose({ ship });
  bringIntoSight({ ship });
}

document.body.replaceChildren(masthead.node, el("main", {}, blank.node, board));
document.addEventListener("keydown", ({ key }) => key === "Escape" && chosen && close());
window.addEventListener("hashchange", followAddress);
draw();
setInterval(() => document.hidden || draw(), DRAW_EVERY_MS);
feed.watch();
