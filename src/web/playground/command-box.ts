import { el } from "../shared/dom.js";
import type { PlaygroundCommand } from "../signing-and-playground-protocol.js";
import { type AttachedFile, AttachmentPicker } from "./attachment-picker.js";
import { COMMAND_BOX } from "./words.js";

/** The bot refuses longer lines with an explanation. This only stops a paste from filling the browser's storage. */
const MAX_CHARACTERS = 1000;
const TAKES_A_FILE = "round create";

interface Sources {
  commands(): readonly PlaygroundCommand[];
  /** Oldest first. */
  history(): readonly string[];
  say(line: string, file: AttachedFile | undefined): unknown;
}

const usageOf = ({ path, parameters }: PlaygroundCommand): string => `${path} ${parameters}`.trim();

/** Commands with a word that starts with what was typed. */
function matching(commands: readonly PlaygroundCommand[], line: string): PlaygroundCommand[] {
  if (line.trim() === "") return [];
  const typed = line.trimStart().replace(/^\//, "").replace(/\s+/g, " ").toLowerCase();
  return commands.filter(({ path }) => ` ${path} `.includes(` ${typed}`));
}

/** The command box. The arrows walk through the suggestions while there are some, and else through past lines. */
export class CommandBox {
  readonly #box = el("input", {
    type: "text",
    role: "combobox",
    "aria-label": COMMAND_BOX.label,
    "aria-controls": "suggestions",
    "aria-autocomplete": "list",
    "aria-expanded": "false",
    maxlength: String(MAX_CHARACTERS),
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: "false",
    enterkeyhint: "send",
  });
  readonly #list = el("ul", {
    id: "suggestions",
    role: "listbox",
    "aria-label": COMMAND_BOX.suggestions,
    hidden: true,
  });
  readonly #attachment = new AttachmentPicker(() => {
    if (this.#box.value.trim() === "") this.#box.value = `/${TAKES_A_FILE} name:`;
    this.#box.focus();
  });
  readonly node = el(
    "form",
    { class: "composer" },
    this.#list,
    this.#attachment.status,
    this.#attachment.button,
    this.#box,
    el("button", { type: "submit", class: "button" }, COMMAND_BOX.send),
  );
  #suggested: readonly PlaygroundCommand[] = [];
  #chosen: PlaygroundCommand | undefined;
  /** How many lines back the box is, where 0 is the line being written. */
  #linesBack = 0;
  #draft = "";

  constructor(private readonly sources: Sources) {
    this.node.addEventListener("submit", (event) => {
      event.preventDefault();
      this.#submit();
    });
    this.#box.addEventListener("input", () => {
      this.#linesBack = 0;
      this.#suggest(matching(sources.commands(), this.#box.value));
    });
    this.#box.addEventListener("keydown", (event) => {
      if (!event.isComposing && this.#onKey(event)) event.preventDefault();
    });
    this.#box.addEventListener("blur", () => this.#suggest([]));
    // Otherwise the box would lose the focus, and the list close, before a click on it lands.
    this.#list.addEventListener("mousedown", (event) => event.preventDefault());
  }

  playAs(player: string, isModerator: boolean): void {
    this.#attachment.allow(isModerator);
    this.#box.placeholder = COMMAND_BOX.placeholder(player);
  }

  /** On a touch screen that would raise the keyboard over the chat, so there it does nothing. */
  focusUnlessTouch(): void {
    if (matchMedia("(pointer: fine)").matches) this.#box.focus();
  }

  /** Fills in a command. Placeholders such as `x y` are left for the player. */
  offer(text: string): void {
    const command = this.sources.commands().find((one) => usageOf(one) === text);
    this.#box.value = command?.parameters ? `/${command.path} ` : `/${text}`;
    this.#box.focus();
    this.#suggest(command?.parameters ? [command] : []);
  }

  #submit(): void {
    const line = this.#box.value.trim();
    if (line === "") return;
    this.#box.value = "";
    this.#linesBack = 0;
    this.#suggest([]);
    this.sources.say(line, this.#attachment.take());
  }

  /** Gives whether the key was used. */
  #onKey({ key, shiftKey }: KeyboardEvent): boolean {
    const completion = this.#chosen ?? this.#suggested[0];
    const completes = key === "Enter" ? this.#chosen !== undefined : key === "Tab" && !shiftKey;
    if (key === "ArrowUp" || key === "ArrowDown") {
      if (completion) this.#choose(key === "ArrowUp" ? -1 : 1);
      else this.#recall(key === "ArrowUp" ? 1 : -1);
    } else if (key === "Escape" && completion) this.#suggest([]);
    // With nothing left to complete, Enter sends and Tab moves on.
    else if (completes && completion && this.#box.value.trim() !== `/${completion.path}`)
      this.offer(usageOf(completion));
    else return false;
    return true;
  }

  #choose(by: 1 | -1): void {
    const count = this.#suggested.length;
    const from = this.#chosen ? this.#suggested.indexOf(this.#chosen) : by === 1 ? -1 : 0;
    this.#suggest(this.#suggested, this.#suggested[(from + by + count) % count]);
  }

  #recall(by: 1 | -1): void {
    if (this.#linesBack === 0) this.#draft = this.#box.value;
    const history = this.sources.history();
    this.#linesBack = Math.max(0, Math.min(history.length, this.#linesBack + by));
    this.#box.value = history[history.length - this.#linesBack] ?? this.#draft;
  }

  #suggest(commands: readonly PlaygroundCommand[], chosen?: PlaygroundCommand): void {
    this.#suggested = commands;
    this.#chosen = chosen;
    const options = commands.map((command, index) => {
      const option = el(
        "li",
        { id: `suggestion-${index}`, role: "option", "aria-selected": String(command === chosen) },
        el("code", {}, `/${usageOf(command)}`),
        el("span", { class: "note" }, command.description),
      );
      option.addEventListener("click", () => this.offer(usageOf(command)));
      return option;
    });
    this.#list.replaceChildren(...options);
    this.#list.hidden = options.length === 0;
    const active = chosen && options[commands.indexOf(chosen)];
    this.#box.setAttribute("aria-expanded", String(options.length > 0));
    this.#box.setAttribute("aria-activedescendant", active?.id ?? "");
    active?.scrollIntoView({ block: "nearest" });
  }
}
