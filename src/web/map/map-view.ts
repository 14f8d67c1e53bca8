import { type Box, contains, type Point } from "../../art/geometry.js";
import { isWithin } from "../../art/grid.js";
import type { MapCell } from "../map-protocol.js";
import { button, dynamic, el } from "../shared/dom.js";
import { MapAnimator } from "./animation.js";
import { isFlying, type MapSelection, type OccupiedCell } from "./board.js";
import { Camera, type CameraPose } from "./camera.js";
import type { RoundFeed } from "./fetch-round-state.js";
import { listenForGestures } from "./gestures.js";
import { type MapScene, type Mark, markAt } from "./object-positions-and-sizes.js";
import { type DrawnFrame, MapRenderer } from "./renderer.js";
import { MAP } from "./words.js";

const ZOOM_TIMES = 2;
/** An arrow key moves the map by this share of its shorter side. */
const PAN_SHARE = 0.25;
/** Finding a ship zooms in at least this far. */
const FOUND_CELL_PX = 22;
/** A sharper canvas costs a phone more than the eye gains. */
const MOST_DENSITY = 2;

const ARROWS: Readonly<Record<string, MapCell>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: 1 },
  ArrowDown: { x: 0, y: -1 },
};

function selectionAt({ x, y, isAsteria, ships }: OccupiedCell): MapSelection {
  return ships[0] && !isAsteria ? { ship: ships[0].name } : { cell: { x, y } };
}

/** The map itself, with its buttons. It paints only when something has changed. */
export class MapView {
  readonly #canvas = el("canvas", {
    tabindex: "0",
    role: "application",
    "aria-label": MAP.label,
    "aria-describedby": "map-visible-cells map-keys",
  });
  readonly #visibleCells = dynamic("p", { id: "map-visible-cells", class: "unseen" });
  readonly #keys = el("p", { id: "map-keys", class: "keys" }, MAP.keys);
  readonly #tools = el("div", { class: "tools" });
  readonly node = el("div", { class: "map-view" }, this.#canvas, this.#visibleCells, this.#keys, this.#tools);
  readonly #camera = new Camera();
  readonly #animator = new MapAnimator(this.#camera);
  #renderer: MapRenderer | undefined;
  #frame: DrawnFrame = { marks: [], labelled: [] };
  #known: Pick<MapScene, "board" | "extent" | "farSpots"> | undefined;
  #chosen: MapSelection | undefined;
  #facts = "";
  /** Until the viewer moves it, the map keeps the whole board in view. */
  #isFitted = true;
  #isPaintDue = false;

  constructor(
    private readonly feed: RoundFeed,
    private readonly onChoose: (selection: MapSelection | undefined, byKeyboard: boolean) => void,
  ) {
    const tool = (name: keyof typeof MAP.tools, act: () => void) =>
      button({ class: `button tool ${name}`, "aria-label": MAP.tools[name], title: MAP.tools[name] }, act);
    this.#tools.append(
      tool("closer", () => this.#zoom(ZOOM_TIMES)),
      tool("farther", () => this.#zoom(1 / ZOOM_TIMES)),
      tool("whole", () => this.#fit()),
    );
    listenForGestures(this.#canvas, {
      move: (from, to, times) => {
        this.#isFitted = false;
        this.#animator.jumpTo(this.#camera.moved(from, to, times));
        this.#paintSoon();
      },
      tap: (at) => this.#pick(this.#markUnder(at), false),
      hover: (at) => this.#canvas.classList.toggle("pointing", this.#markUnder(at) !== undefined),
    });
    this.#canvas.addEventListener("keydown", (event) => {
      if (!event.ctrlKey && !event.metaKey && !event.altKey && this.#press(event.key)) event.preventDefault();
    });
    new ResizeObserver(() => this.#resize()).observe(this.node);
  }

  /** Call whenever the feed, the selection or the time may have changed. */
  draw(chosen: MapSelection | undefined): void {
    const { state, board, nowMs } = this.feed;
    if (!state) return;
    this.#chosen = chosen;
    if (board !== this.#known?.board) {
      if (this.#known) this.#animator.follow(this.#known.board, board);
      const before = this.#known?.extent;
      const extent = board.extent(state.leastDistance);
      const farSpots = board.spots.filter((spot) => spot.ships.length > 0 && !isWithin(extent, spot));
      this.#known = { board, extent, farSpots };
      if (!before) this.#resize();
      else if (this.#isFitted && JSON.stringify(before) !== JSON.stringify(extent)) this.#fit();
    }
    const flying = board.fleet.ships.filter((ship) => isFlying(ship, nowMs)).length;
    const facts = JSON.stringify([chosen, state.tags, state.potLovelace, state.phase, flying]);
    if (facts !== this.#facts) this.#paintSoon();
    this.#facts = facts;
  }

  /** Brings a cell to the middle, close enough to see its surroundings. */
  find({ x, y }: MapCell): void {
    this.#go({ x, y, cellPx: Math.max(this.#animator.goal.cellPx, FOUND_CELL_PX) });
  }

  focus(): void {
    this.#canvas.focus();
  }

  #go(pose: CameraPose): void {
    this.#isFitted = false;
    this.#animator.flyTo(pose);
    this.#paintSoon();
  }

  #zoom(times: number): void {
    const { goal } = this.#animator;
    this.#go({ ...goal, cellPx: goal.cellPx * times });
  }

  #fit(): void {
    if (this.#known) this.#go(this.#camera.fitting(this.#known.extent));
    this.#isFitted = true;
  }

  /** Gives whether the key means something here. */
  #press(key: string): boolean {
    const { widthPx, heightPx, middle } = this.#camera;
    const { x, y, cellPx } = this.#animator.goal;
    const cells = (Math.min(widthPx, heightPx) * PAN_SHARE) / cellPx;
    const arrow = ARROWS[key];
    if (arrow) this.#go({ x: x + arrow.x * cells, y: y + arrow.y * cells, cellPx });
    else if (key === "+" || key === "=") this.#zoom(ZOOM_TIMES);
    else if (key === "-" || key === "_") this.#zoom(1 / ZOOM_TIMES);
    else if (key === "0" || key === "Home") this.#fit();
    else if (key === "Enter") this.#pick(markAt(this.#frame.marks, middle, Number.POSITIVE_INFINITY), true);
    else return false;
    return true;
  }

  #markUnder(at: Point): Mark | undefined {
    return this.#frame.labelled.find(({ box }) => contains(box, at))?.mark ?? markAt(this.#frame.marks, at);
  }

  #pick(mark: Mark | undefined, byKeyboard: boolean): void {
    if (mark?.pinnedToward !== undefined) this.find(mark.spot);
    this.onChoose(mark && selectionAt(mark.spot), byKeyboard);
  }

  #resize(): void {
    const canvas = this.#canvas;
    // In whole pixels, since a canvas that is stretched by a fraction blurs.
    const { clientWidth: width, clientHeight: height } = this.node;
    const pen = canvas.getContext("2d");
    if (!pen || width === 0 || height === 0) return;
    const density = Math.min(MOST_DENSITY, devicePixelRatio);
    [this.#camera.widthPx, this.#camera.heightPx] = [width, height];
    [canvas.width, canvas.height] = [Math.round(width * density), Math.round(height * density)];
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    this.#renderer = new MapRenderer(pen, this.#camera, density);
    if (this.#isFitted && this.#known) this.#animator.jumpTo(this.#camera.fitting(this.#known.extent));
    // At once, because a new size has wiped the canvas.
    this.#paint();
  }

  #paintSoon(): void {
    if (this.#isPaintDue) return;
    this.#isPaintDue = true;
    requestAnimationFrame(() => {
      this.#isPaintDue = false;
      this.#paint();
    });
  }

  #paint(): void {
    const { state, nowMs } = this.feed;
    if (!state || !this.#known || !this.#renderer) return;
    const camera = this.#camera;
    const farSpots = this.#isFitted ? this.#known.farSpots : [];
    const scene = { ...this.#known, state, nowMs, farSpots, gliding: this.#animator.advance(), chosen: this.#chosen };
    this.#frame = this.#renderer.paint(scene, [this.#toolsBox()]);
    if (this.#animator.isMoving) this.#paintSoon();
    this.#visibleCells.say(
      MAP.visibleCells(camera.cellAt({ x: 0, y: camera.heightPx }), camera.cellAt({ x: camera.widthPx, y: 0 })),
    );
  }

  #toolsBox(): Box {
    const { offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight } = this.#tools;
    return { left, top, right: left + offsetWidth, bottom: top + offsetHeight };
  }
}
