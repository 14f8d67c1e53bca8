import { ASTERIA, type Cell } from "../../game/cell.js";
import { isRefusal } from "../../game/refusal.js";
import { MOST_ZOOM } from "../../service/pictures/request-board-pictures.js";
import type { InputRefusal } from "../../words/help-and-input-errors.js";
import { type Arguments, cellOptions, type Option, ROUND_OPTION } from "../command-definition.js";
import { normalise } from "./normalise-text.js";
import { readOptions } from "./read-options.js";
import { splitOptions } from "./split-options.js";

/** How someone asked to see the board. */
export interface BoardViewOptions {
  readonly centre: "me" | { readonly ship: string } | Cell | undefined;
  readonly zoom: number | undefined;
  readonly asText: boolean;
  /** A round that was named among the other words. */
  readonly round: string | undefined;
}

export const ZOOM_OPTION: Option = {
  name: "zoom",
  kind: "integer",
  namedOnly: true,
  min: 1,
  max: MOST_ZOOM,
  unit: /^[x×]|[x×,]$/gi,
  description: "1 is as wide as the whole board, and each level is twice as close",
};

export const FORMAT_OPTION: Option = {
  name: "format",
  kind: "text",
  namedOnly: true,
  choices: ["picture", "text"],
  description: "Text describes the board in words, for screen readers",
};

const AMONG_WORDS = [...cellOptions({ required: false }), ZOOM_OPTION, FORMAT_OPTION, ROUND_OPTION];

/** Whole words, of which none is the value of a `name:`. */
const words = (pattern: string): RegExp =>
  new RegExp(`(?<![\\p{L}\\d-]|[:=] ?)(?:${pattern})(?![\\p{L}\\d]| ?[:=])`, "giu");
const SHIP = words("ship ?:? ?(?:ship)?(\\d+)");
const ME = words("me|my ?ship|myself|mine|ship");
const AT_ASTERIA = words("asteria");
const AS_TEXT = words("text|txt|words");
const FILLER = words("at|on|around|near|as|in|cent(?:re|er)|picture|whole|all|board");

/**
 * Reads `/board`'s free words, in any order, together with its named options. Discord gives each option apart, and
 * elsewhere all of `me zoom 3 text` arrives as the centre.
 */
export function readBoardViewOptions(args: Arguments): BoardViewOptions | InputRefusal {
  let rest = normalise(args.text("centre") ?? "")
    .replace(/(?<!\p{L})(?:cent(?:re|er)|at) ?[:=]/giu, " ")
    .replace(/\bzoom[ :]in\b/gi, "zoom:3")
    .replace(/\bzoom[ :]out\b/gi, "zoom:1")
    .replace(/(^| )-+(?=\p{L})/gu, "$1")
    .replace(/(?<![\p{L}:=])(zoom|round) ?(?=(?<= )[^\s:=]|\d)/giu, "$1:");
  const take = (pattern: RegExp): RegExpExecArray[] => {
    const found = [...rest.matchAll(pattern)];
    rest = rest.replace(pattern, " ");
    return found;
  };
  const centres: BoardViewOptions["centre"][] = [
    ...take(SHIP).map(([, number]) => ({ ship: `SHIP${number}` })),
    ...take(ME).map(() => "me" as const),
    ...take(AT_ASTERIA).map(() => ASTERIA),
  ];
  const saysText = take(AS_TEXT).length > 0;
  take(FILLER);

  const raw = splitOptions("words", AMONG_WORDS, rest);
  const more = isRefusal(raw) ? raw : readOptions(AMONG_WORDS, raw);
  if (isRefusal(more)) return more;
  const [centre, second] = [...centres, more.cell()].filter((one) => one !== undefined);
  if (second) return { refused: "given-twice", name: "centre" };
  const twice = ["zoom", "round"].find((name) => [args, more].every((one) => one.integer(name) ?? one.text(name)));
  if (twice) return { refused: "given-twice", name: twice };
  return {
    centre,
    zoom: args.integer("zoom") ?? more.integer("zoom"),
    asText: saysText || (args.text("format") ?? more.text("format")) === "text",
    round: more.text("round"),
  };
}
