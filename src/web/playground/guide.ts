// The help for a first game: the welcome, the list of steps, and the next step beside the command box.
import { type Child, el, logo, Slot } from "../shared/dom.js";
import type { Chat } from "./chat.js";
import { actionButton } from "./controls.js";
import { isOnAutopilot, LESSON, LESSON_ROUND, stepsOver, underWay } from "./lesson.js";
import { GUIDE, WELCOME } from "./words.js";

type Say = (line: string) => Promise<void>;

const AUTOPILOT = "/autopilot on";
const ON_AUTOPILOT = ["/ship route", "/autopilot status"];
const AFTER_A_WIN = [AUTOPILOT, "/board", "/help"];

const chip = (line: string, say: Say) => actionButton({ class: "button chip" }, () => say(line), line);

function welcome(line: string, say: Say): Child[] {
  return [
    logo(),
    el("h2", {}, WELCOME.title),
    el("p", {}, WELCOME.text),
    el("p", { class: "note" }, WELCOME.practice),
    actionButton({ class: "button primary" }, () => say(line), WELCOME.start, " ", el("code", {}, line)),
  ];
}

export class Guide {
  readonly #steps = new Slot(el("ol", { class: "steps" }));
  readonly welcome = new Slot(el("div", { class: "welcome", hidden: true }));
  readonly next = new Slot(el("div", { class: "next" }));
  readonly node = el(
    "aside",
    { class: "guide", "aria-label": GUIDE.heading },
    el("h2", {}, GUIDE.heading),
    this.#steps.node,
    el("p", { class: "note" }, GUIDE.tip),
    el("p", { class: "note" }, GUIDE.autopilot, " ", el("code", {}, AUTOPILOT)),
  );

  constructor(private readonly say: Say) {}

  draw({ entries, seat, nowMs, roundId = LESSON_ROUND }: Chat): void {
    const isLesson = roundId === LESSON_ROUND;
    const firstLine = isLesson ? LESSON[0].line : "/board";
    this.welcome.show(firstLine, () => welcome(firstLine, this.say));
    this.node.hidden = !isLesson;
    this.next.node.hidden = !isLesson;
    if (!isLesson) return;

    const over = stepsOver(entries, seat.user);
    const isFlown = isOnAutopilot(entries, seat.user);
    this.#steps.show([over, isFlown], () =>
      LESSON.map(({ title, text, line }, index) =>
        el(
          "li",
          { class: index < over && "over", "aria-current": index === over && "step" },
          el("h3", {}, index < over && el("span", { class: "unseen" }, GUIDE.over), title),
          el("p", { class: "note" }, text),
          !isFlown && el("code", {}, line),
        ),
      ),
    );

    const hint = underWay(entries, nowMs);
    this.next.show([over, hint, isFlown], () => {
      const step = LESSON[over];
      if (hint) return [el("span", {}, hint)];
      if (isFlown) return [el("span", {}, GUIDE.flown), ...ON_AUTOPILOT.map((line) => chip(line, this.say))];
      if (!step) return [el("span", {}, GUIDE.won), ...AFTER_A_WIN.map((line) => chip(line, this.say))];
      return [el("span", {}, GUIDE.next(over + 1, LESSON.length, step.title)), chip(step.line, this.say)];
    });
  }
}
