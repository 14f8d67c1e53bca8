import { type Box, contains, type Point } from "../../art/geometry.js";
import type { MapCell } from "../map-protocol.js";
import { button, el, Slot } from "../shared/dom.js";
import { Camera, type Pose } from "./camera.js";
import type { Feed } from "./feed.js";
import { type Choice, type Extent, type Field, isFlying, type Spot } from "./field.js";
import { listenForGestures } from "./gestures.js";
import { type Mark, markAt } from "./marks.js";
import { Motion } from "./motion.js";
import { type Frame, Painter } from "./painter.js";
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

function choiceAt({ x, y, isAsteria, ships }: Spot): Choice {
  return ships[0] && !isAsteria ? { ship: ships[0].name } : { cell: { x, y } };
}

/** The map itself, with its buttons. It paints only when something has changed. */
export class Stage {
  readonly #canvas = el("canvas", {
    tabindex: "0",
    role: "application",
    "aria-label": MAP.label,
    "aria-describedby": "map-sight map-keys",
  });
  readonly #sight = new Slot(el("p", { id: "map-sight", class: "unseen" }));
  readonly #keys = el("p", { id: "map-keys", class: "keys" }, MAP.keys);
  readonly #tools = el("div", { class: "tools" });
  readonly node = el("div", { class: "stage" }, this.#canvas, this.#sight.node, this.#keys, this.#tools);
  readonly #camera = new Camera();
  readonly #motion = new Motion(this.#camera);
  #painter: Painter | undefined;
  #frame: Frame = { marks: [], labelled: [] };
  #known: { readonly field: Field; readonly extent: Extent; readonly farSpots: readonly Spot[] } | undefined;
  #chosen: Choice | undefined;
  #facts = "";
  /** Until the viewer moves it, the map keeps all of the race in sight. */
  #isFitted = true;
  #isPaintDue = false;

  constructor(
    private readonly feed: Feed,
    private readonly onChoose: (choice: Choice | undefined, byKeyboard: boolean) => void,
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
        this.#motion.jumpTo(this.#camera.moved(from, to, times));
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

  /** Call whenever the feed, the choice or the time may have changed. */
  draw(chosen: Choice | undefined): void {
    const { state, field, nowMs } = this.feed;
    if (!state) return;
    this.#chosen = chosen;
    if (field !== this.#known?.field) {
      if (this.#known) this.#motion.follow(this.#known.field, field);
      const before = this.#known?.extent;
      const { low, high } = field.extent(state.leastDistance);
      const isFar = ({ x, y }: Spot): boolean => x < low.x || x > high.x || y < low.y || y > high.y;
      const farSpots = field.spots.filter((spot) => spot.ships.length > 0 && isFar(spot));
      this.#known = { field, extent: { low, high }, farSpots };
      if (!before) this.#resize();
      else if (this.#isFitted && JSON.stringify(before) !== JSON.stringify({ low, high })) this.#fit();
    }
    const flying = field.fleet.ships.filter((ship) => isFlying(ship, nowMs)).length;
    const facts = JSON.stringify([chosen, state.tags, state.potLovelace, state.phase, flying]);
    if (facts !== this.#facts) this.#paintSoon();
    this.#facts = facts;
  }

  /** Brings a cell to the middle, close enough to see its surroundings. */
  find({ x, y }: MapCell): void {
    this.#go({ x, y, cellPx: Math.max(this.#motion.goal.cellPx, FOUND_CELL_PX) });
  }

  focus(): void {
    this.#canvas.focus();
  }

  #go(pose: Pose): void {
    this.#isFitted = false;
    this.#motion.flyTo(pose);
    this.#paintSoon();
  }

  #zoom(times: number): void {
    const { goal } = this.#motion;
    this.#go({ ...goal, cellPx: goal.cellPx * times });
  }

  #fit(): void {
    if (this.#known) this.#go(this.#camera.fitting(this.#known.extent));
    this.#isFitted = true;
  }

  /** Gives whether the key means something here. */
  #press(key: string): boolean {
    const { widthPx, heightPx, middle } = this.#camera;
    const { x, y, cellPx } = this.#motion.goal;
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
    this.onChoose(mark && choiceAt(mark.spot), byKeyboard);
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
    this.#painter = new Painter(pen, this.#camera, density);
    if (this.#isFitted && this.#known) this.#motion.jumpTo(this.#camera.fitting(this.#known.extent));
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
    if (!state || !this.#known || !this.#painter) return;
    const camera = this.#camera;
    const farSpots = this.#isFitted ? this.#known.farSpots : [];
    const scene = { ...this.#known, state, nowMs, farSpots, gliding: this.#motion.advance(), chosen: this.#chosen };
    this.#frame = this.#painter.paint(scene, [this.#toolsBox()]);
    if (this.#motion.isMoving) this.#paintSoon();
    this.#sight.say(MAP.sight(camera.cellAt({ x: 0, y: camera.heightPx }), camera.cellAt({ x: camera.widthPx, y: 0 })));
  }

  #toolsBox(): Box {
    const { offsetLeft: left, offsetTop: top, offsetWidth, offsetHeight } = this.#tools;
    return { left, top, right: left + offsetWidth, bottom: top + offsetHeight };
  }
}
