import { actionButton, append, button, type Child, DynamicElement, dynamic, el, logo, note } from "../shared/dom.js";
import type { PlaygroundChat } from "./chat-state.js";
import type { PlayerInChannel } from "./local-storage.js";
import { avatar } from "./timeline-entry.js";
import { CHANNELS, MODERATOR, PLAYERS, PLAYGROUND_PAGE, TIME } from "./words.js";

const MAX_NAME_CHARACTERS = 32;

/** A list of names with one of them chosen, and a box for adding another. */
class Picker {
  readonly #list = dynamic("div", { class: "names" });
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
    this.node = el("section", {}, el("h2", {}, words.heading), this.#list, form);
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
  readonly #moderatorNote = dynamic("p", { id: "moderator-note", class: "note" });
  readonly node = el("nav", { id: "sidebar", class: "sidebar", "aria-label": PLAYGROUND_PAGE.menu });
  readonly toggle = button({ class: "button toggle", "aria-controls": "sidebar", "aria-expanded": "false" }, () =>
    this.#setOpen(!this.node.classList.contains("open")),
  );
  readonly #toggleLabel = new DynamicElement(this.toggle);

  constructor(
    private readonly chat: PlaygroundChat,
    onSwitched: () => void,
  ) {
    const switchTo = (change: Partial<PlayerInChannel>): void => {
      chat.switchTo(change);
      this.#setOpen(false);
      onSwitched();
    };
    this.#players = new Picker(
      PLAYERS,
      (name) => [avatar(name), el("bdi", {}, name)],
      (user) => switchTo({ user }),
    );
    this.#channels = new Picker(
      CHANNELS,
      (name) => [el("bdi", {}, PLAYGROUND_PAGE.channel(name))],
      (channel) => switchTo({ channel: channel.replace(/^#\s*(?=.)/, "") }),
    );
    const skips = TIME.skips.map(({ seconds, label }) => {
      const skip = () => chat.skip(seconds, label).then(() => this.#setOpen(false));
      return actionButton({ class: "button", "aria-label": TIME.buttonLabel(label) }, skip, TIME.button(label));
    });
    this.#moderator.addEventListener("change", () => chat.setModerator(this.#moderator.checked));
    append(
      this.node,
      el("p", { class: "brand" }, logo(), PLAYGROUND_PAGE.brand, el("span", { class: "note" }, PLAYGROUND_PAGE.badge)),
      this.#players,
      el("section", {}, el("label", { class: "switch" }, MODERATOR.label, this.#moderator), this.#moderatorNote),
      el("section", {}, el("h2", {}, TIME.heading), el("div", { class: "skips" }, ...skips), note(TIME.note)),
      this.#channels,
    );
    document.addEventListener("keydown", ({ key }) => key === "Escape" && this.#setOpen(false));
  }

  draw(): void {
    const { speaker, saved, isModerator } = this.chat;
    this.#moderator.checked = isModerator;
    this.#moderatorNote.say(MODERATOR.note(speaker.user));
    this.#players.draw(saved.kept.players, speaker.user);
    this.#channels.draw(saved.kept.channels, speaker.channel);
    this.#toggleLabel.show(speaker.user, () => [
      avatar(speaker.user),
      el("span", {}, PLAYGROUND_PAGE.menuButton(speaker.user)),
    ]);
  }

  #setOpen(isOpen: boolean): void {
    if (!isOpen && this.node.classList.contains("open")) this.toggle.focus();
    this.node.classList.toggle("open", isOpen);
    this.toggle.setAttribute("aria-expanded", String(isOpen));
  }
}
