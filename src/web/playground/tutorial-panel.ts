// The help for a first game: the welcome, the list of steps, and the next step beside the command box.
import { actionButton, type Child, dynamic, el, logo, note } from "../shared/dom.js";
import type { PlaygroundChat } from "./chat-state.js";
import { isOnAutopilot, stepsDone, TUTORIAL, TUTORIAL_ROUND, underWay } from "./tutorial-steps.js";
import { TUTORIAL_WORDS, WELCOME } from "./words.js";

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
    note(WELCOME.practice),
    actionButton({ class: "button primary" }, () => say(line), WELCOME.start, " ", el("code", {}, line)),
  ];
}

export class TutorialPanel {
  readonly #steps = dynamic("ol", { class: "steps" });
  readonly welcome = dynamic("div", { class: "welcome", hidden: true });
  readonly next = dynamic("div", { class: "next" });
  readonly node = el(
    "aside",
    { class: "guide", "aria-label": TUTORIAL_WORDS.heading },
    el("h2", {}, TUTORIAL_WORDS.heading),
    this.#steps,
    note(TUTORIAL_WORDS.tip),
    note(TUTORIAL_WORDS.autopilot, " ", el("code", {}, AUTOPILOT)),
  );

  constructor(private readonly say: Say) {}

  draw({ entries, speaker, nowMs, roundId = TUTORIAL_ROUND }: PlaygroundChat): void {
    const isTutorial = roundId === TUTORIAL_ROUND;
    const firstLine = isTutorial ? TUTORIAL[0].line : "/board";
    this.welcome.show(firstLine, () => welcome(firstLine, this.say));
    this.node.hidden = !isTutorial;
    this.next.node.hidden = !isTutorial;
    if (!isTutorial) return;

    const over = stepsDone(entries, speaker.user);
    const isFlown = isOnAutopilot(entries, speaker.user);
    this.#steps.show([over, isFlown], () =>
      TUTORIAL.map(({ title, text, line }, index) =>
        el(
          "li",
          { class: index < over && "over", "aria-current": index === over && "step" },
          el("h3", {}, index < over && el("span", { class: "unseen" }, TUTORIAL_WORDS.over), title),
          note(text),
          !isFlown && el("code", {}, line),
        ),
      ),
    );

    const hint = underWay(entries, nowMs);
    this.next.show([over, hint, isFlown], () => {
      const step = TUTORIAL[over];
      if (hint) return [el("span", {}, hint)];
      if (isFlown) return [el("span", {}, TUTORIAL_WORDS.flown), ...ON_AUTOPILOT.map((line) => chip(line, this.say))];
      if (!step) return [el("span", {}, TUTORIAL_WORDS.won), ...AFTER_A_WIN.map((line) => chip(line, this.say))];
      return [el("span", {}, TUTORIAL_WORDS.next(over + 1, TUTORIAL.length, step.title)), chip(step.line, this.say)];
    });
  }
}
