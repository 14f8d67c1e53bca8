// One line of the timeline.

import { actionButton, button, type Child, el, externalLink, logo, note } from "../shared/dom.js";
import type { PlaygroundMessage, PlaygroundSpan } from "../signing-and-playground-protocol.js";
import { fileLabel } from "./attachment-picker.js";
import type { TimelineEntry } from "./local-storage.js";
import { isDirect, signingButton } from "./tutorial-steps.js";
import { TIMELINE } from "./words.js";

const AVATAR_COLOURS = 5;

export interface EntryActions {
  press(id: string, signs: boolean): Promise<void>;
  /** Puts a command into the box, for the player to finish. */
  offer(command: string): void;
}

export function avatar(name: string): HTMLElement {
  const letters = [...name];
  const colour = letters.reduce((sum, letter) => sum + (letter.codePointAt(0) ?? 0), 0) % AVATAR_COLOURS;
  return el("span", { class: `avatar colour-${colour}`, "aria-hidden": "true" }, letters[0]?.toUpperCase());
}

function time(atMs: number, format: Intl.DateTimeFormatOptions): HTMLElement {
  const date = new Date(atMs);
  return el("time", { datetime: date.toISOString() }, date.toLocaleString(undefined, format));
}

function drawSpan(span: PlaygroundSpan, actions: EntryActions): Child {
  if (typeof span === "string") return span;
  if ("bold" in span) return el("strong", {}, span.bold);
  if ("code" in span) return el("code", {}, span.code);
  if ("user" in span) return el("bdi", {}, span.user);
  if ("command" in span) return button({ class: "command" }, () => actions.offer(span.command), `/${span.command}`);
  return time(span.atMs, { dateStyle: "medium", timeStyle: "short" });
}

function drawPicture(imageUrl: string, alt: string): HTMLElement {
  // The bot names itself 127.0.0.1, which is another origin when the page was opened as localhost.
  const src = new URL(imageUrl).pathname;
  // Its size is given so that nothing moves when it arrives.
  const picture = el("img", { loading: "lazy", src, alt, width: "1080", height: "1200" });
  const link = externalLink(src, { class: "picture" }, picture);
  picture.addEventListener("error", () => link.replaceWith(note(TIMELINE.pictureGone(alt))));
  return link;
}

function drawMessage(message: PlaygroundMessage, actions: EntryActions): Child[] {
  const { spans, imageUrl, imageAlt, buttons } = message;
  const signing = signingButton(message);
  const controls = buttons.map((one, index) => {
    if ("url" in one) return externalLink(one.url, { class: "button away" }, one.label);
    const name = index === 0 && message.private && !isDirect(message) ? "button primary" : "button";
    return actionButton({ class: name }, () => actions.press(one.id, one === signing), one.label);
  });
  return [
    el("p", { class: "text" }, ...spans.map((span) => drawSpan(span, actions))),
    imageUrl && drawPicture(imageUrl, imageAlt ?? TIMELINE.picture),
    controls.length > 0 && el("div", { class: "buttons" }, ...controls),
  ];
}

export function drawEntry(entry: TimelineEntry, player: string, actions: EntryActions): HTMLElement {
  if (entry.kind === "note") return el("li", { class: "aside" }, entry.text);
  const byline = (name: string, audience?: Child) =>
    el("p", { class: "byline" }, el("bdi", {}, name), time(entry.atMs, { timeStyle: "short" }), audience);
  if (entry.kind !== "message") {
    const file = entry.fileName !== undefined && fileLabel(entry.fileName);
    const text = el("p", { class: "text" }, entry.text, file);
    return el("li", { class: "entry typed" }, avatar(player), byline(player), text);
  }

  const { message } = entry;
  const audience = isDirect(message) ? TIMELINE.direct(player) : TIMELINE.onlyFor(player);
  return el(
    "li",
    { class: isDirect(message) ? "entry private direct" : message.private ? "entry private" : "entry public" },
    logo(),
    byline(TIMELINE.bot, message.private && el("span", { class: "audience" }, audience)),
    el("div", { class: "body" }, ...drawMessage(message, actions)),
  );
}
