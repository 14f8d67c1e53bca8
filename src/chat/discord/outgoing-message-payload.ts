import {
  type APIButtonComponent,
  ButtonStyle,
  ComponentType,
  MessageFlags,
  type RawFile,
  type RESTPostAPIChannelMessageJSONBody,
} from "discord.js";
import { clip, inRows, type Piece, paginate, total } from "../adapter-helpers/clip-and-paginate.js";
import { isWebUrl, linksAsText, type Part, withCommands } from "../adapter-helpers/send-message-parts.js";
import { type Button, fileOf } from "../message.js";
import type { CommandSpec } from "../platform-interface.js";
import { markup, markupPiece } from "./markup.js";
import { withOptionNames } from "./slash-command-definitions.js";

const MAX_CONTENT_CHARS = 2000;
const MAX_ALT_CHARS = 1024;
const MAX_LABEL_CHARS = 80;
const MAX_URL_CHARS = 512;
const BUTTONS_PER_ROW = 5;
const MAX_BUTTONS = 25;

export interface Payload {
  readonly body: RESTPostAPIChannelMessageJSONBody & { flags: number };
  readonly files: RawFile[];
}

/** The limit counts the markdown, escapes and all. */
const measure = (piece: Piece): number => markupPiece(piece).length;

export function fitsOneMessage(text: readonly Piece[]): boolean {
  return total(text, measure) <= MAX_CONTENT_CHARS;
}

/** Divides a message into parts within Discord's limits. The picture and buttons go with the last. */
export function toParts(message: Part, specs: readonly CommandSpec[]): Part[] {
  const named = withCommands(message, (command) => withOptionNames(command, specs));
  const whole = linksAsText(named, (url) => isWebUrl(url) && url.length <= MAX_URL_CHARS);
  const pages = paginate(whole.text, MAX_CONTENT_CHARS, measure);
  return [
    ...pages.slice(0, -1).map((text) => ({ text, buttons: [] })),
    { ...whole, text: pages.at(-1) ?? [], buttons: whole.buttons.slice(0, MAX_BUTTONS) },
  ];
}

/** The request for one fitted part. It pings nobody, and Discord fetches no link in it for a preview. */
export function payload({ text, image, buttons }: Part): Payload {
  return {
    body: {
      content: markup(text),
      allowed_mentions: { parse: [] },
      flags: MessageFlags.SuppressEmbeds,
      components: inRows(buttons.map(component), BUTTONS_PER_ROW).map((components) => ({
        type: ComponentType.ActionRow,
        components,
      })),
      attachments: image
        ? [{ id: "0", filename: fileOf(image).name, description: clip(image.alt, MAX_ALT_CHARS) }]
        : [],
    },
    files: image ? [fileOf(image)] : [],
  };
}

function component(button: Button): APIButtonComponent {
  const label = clip(button.label, MAX_LABEL_CHARS);
  return "url" in button
    ? { type: ComponentType.Button, style: ButtonStyle.Link, label, url: button.url }
    : { type: ComponentType.Button, style: ButtonStyle.Primary, label, custom_id: button.id };
}
