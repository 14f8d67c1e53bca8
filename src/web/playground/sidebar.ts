import { button, type Child, el, logo, Slot } from "../shared/dom.js";
import type { Chat } from "./chat.js";
import { actionButton } from "./controls.js";
import { avatar } from "./entry.js";
import { CHANNELS, MODERATOR, PAGE, PLAYERS, TIME } from "./words.js";

const MAX_NAME_CHARACTERS = 32;

/** A list of names with one of them chosen, and a box for adding another. */
class Picker {
  readonly #list = new Slot(el("div", { class: "names" }));
  readonly node: HTMLElement;

  constructor(
    words: typeof PLAYERS | typeof CHANNELS,
    private readonly labelOf: (name: string) => Child[],
    private readonly onPick: (name: string) => void,
  ) {
    const box = el("input", {
      type: "text",
      "aria-label": words.field,
      placeholder: words.placeholder,
      maxlength: String(MAX_NAME_CHARACTERS),
      autocomplete: "off",
    });
    const add = el("button", { type: "submit", class: "button", "aria-label": words.addLabel }, words.add);
    const form = el("form", {}, box, add);
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const name = box.value.replace(/\s+/g, " ").trim();
      box.value = "";
      if (name === "") box.focus();
      else onPick(name);
    });
    this.node = el("section", {}, el("h2", {}, words.heading), this.#list.node, form);
  }

  draw(names: readonly string[], chosen: string): void {
    this.#list.show(names, () =>
      names.map((name) => button({ class: "name" }, () => this.onPick(name), ...this.labelOf(name))),
    );
    for (const [index, node] of [...this.#list.node.children].entries()) {
      node.setAttribute("aria-pressed", String(names[index] === chosen));
    }
  }
}

/** Players, time and channels. On a narrow screen it folds away behind `toggle`. */
export class Sidebar {
  readonly #players: Picker;
  readonly #channels: Picker;
  readonly #moderator = el("input", { type: "checkbox", role: "switch", "aria-describedby": "moderator-note" });
  readonly #moderatorNote = new Slot(el("p", { id: "moderator-note", class: "note" }));
  readonly node = el("nav", { id: "sidebar", class: "sidebar", "aria-label": PAGE.menu });
  readonly toggle = button({ class: "button toggle", "aria-controls": "sidebar", "aria-expanded": "false" }, () =>
    this.#setOpen(!this.node.classList.contains("open")),
  );
  readonly #toggleLabel = new Slot(this.toggle);

  constructor(
    private readonly chat: Chat,
    onSeated: () => void,
  ) {
    const sit = (change: Parameters<Chat["sit"]>[0]): void => {
      chat.sit(change);
      this.#setOpen(false);
      onSeated();
    };
    this.#players = new Picker(
      PLAYERS,
      (name) => [avatar(name), el("bdi", {}, name)],
      (user) => sit({ user }),
    );
    this.#channels = new Picker(
      CHANNELS,
      (name) => [el("bdi", {}, PAGE.channel(name))],
      (channel) => sit({ channel: channel.replace(/^#\s*(?=.)/, "") }),
    );
    const skips = TIME.skips.map(({ seconds, label }) => {
      const skip = () => chat.skip(seconds, label).then(() => this.#setOpen(false));
      return actionButton({ class: "button", "aria-label": TIME.buttonLabel(label) }, skip, TIME.button(label));
    });
    this.#moderator.addEventListener("change", () => chat.setModerator(this.#moderator.checked));
    this.node.append(
      el("p", { class: "brand" }, logo(), PAGE.brand, el("span", { class: "note" }, PAGE.badge)),
      this.#players.node,
      el("section", {}, el("label", { class: "switch" }, MODERATOR.label, this.#moderator), this.#moderatorNote.node),
      el(
        "section",
        {},
        el("h2", {}, TIME.heading),
        el("div", { class: "skips" }, ...skips),
        el("p", { class: "note" }, TIME.note),
      ),
      this.#channels.node,
    );
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#setOpen(false));
  }

  draw(): void {
    const { seat, memory, isModerator } = this.chat;
    this.#moderator.checked = isModerator;
    this.#moderatorNote.say(MODERATOR.note(seat.user));
    this.#players.draw(memory.kept.players, seat.user);
    this.#channels.draw(memory.kept.channels, seat.channel);
    this.#toggleLabel.show(seat.user, () => [avatar(seat.user), el("span", {}, PAGE.menuButton(seat.user))]);
  }

  #setOpen(isOpen: boolean): void {
    if (!isOpen && this.node.classList.contains("open")) this.toggle.focus();
    this.node.classList.toggle("open", isOpen);
    this.toggle.setAttribute("aria-expanded", String(isOpen));
  }
}
