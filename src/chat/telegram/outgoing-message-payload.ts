import type { InlineKeyboardButton, InlineKeyboardMarkup } from "telegraf/types";
import { clip, type Piece, paginate, plainPiece, total } from "../adapter-helpers/clip-and-paginate.js";
import { isWebUrl, linksAsText, type Part, withCommands } from "../adapter-helpers/send-message-parts.js";
import type { Button } from "../message.js";

const MAX_TEXT_CHARS = 4096;
const MAX_CAPTION_CHARS = 1024;
const MAX_ENTITIES = 100;
const MAX_BUTTONS = 100;
const MAX_LABEL_CHARS = 64;

/** A phone cuts off longer labels when two share a row. */
const MAX_PAIRED_LABEL_CHARS = 16;

/**
 * Divides a message into parts within Telegram's limits. A text too long for a caption follows its picture, and the
 * buttons go last. Give `botName` for a group, where a command must name its bot to be sure of arriving.
 */
export function toParts(message: Part, botName?: string): Part[] {
  const address = (command: string): string =>
    botName ? command.replace(/^[^\s@]+(?=\s|$)/, `$&@${botName}`) : command;
  const whole = linksAsText(withCommands(message, address), isWebUrl);
  const { text, image } = whole;
  const buttons = whole.buttons.slice(0, MAX_BUTTONS);
  if (image !== undefined && fitsCaption(text)) {
    return [{ text, image, buttons }];
  }
  const pages = paginate(text, MAX_TEXT_CHARS, measure(MAX_TEXT_CHARS));
  return [
    ...(image === undefined ? [] : [{ text: [], image, buttons: [] }]),
    ...pages.slice(0, -1).map((page) => ({ text: page, buttons: [] })),
    { text: pages.at(-1) ?? [], buttons },
  ];
}

export function fitsCaption(text: readonly Piece[]): boolean {
  return total(text, measure(MAX_CAPTION_CHARS)) <= MAX_CAPTION_CHARS;
}

export function keyboard(buttons: readonly Button[]): InlineKeyboardMarkup | undefined {
  const rows: InlineKeyboardButton[][] = [];
  for (const button of buttons) {
    const text = clip(button.label, MAX_LABEL_CHARS);
    const key = "url" in button ? { text, url: button.url } : { text, callback_data: button.id };
    const row = rows.at(-1);
    if (row?.length === 1 && [...row, key].every((each) => each.text.length <= MAX_PAIRED_LABEL_CHARS)) row.push(key);
    else rows.push([key]);
  }
  return rows.length === 0 ? undefined : { inline_keyboard: rows };
}

/**
 * Limits count the text as read, without its tags. Past 100 styled pieces Telegram drops the styling, which would let a
 * player's name become a mention, so each counts as at least a hundredth of the limit.
 */
function measure(limit: number): (piece: Piece) => number {
  return (piece) => Math.max(plainPiece(piece).length, typeof piece === "string" ? 0 : limit / MAX_ENTITIES);
}
