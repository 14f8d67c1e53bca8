import { formatCell, sameCell } from "../game/cell.js";
import type { BoardFile, Repeat } from "../game/csv/board-csv.js";
import type { BadRow, BoardRefusal } from "../game/csv/refusal.js";
import type { WinningRoute } from "../game/fastest-win.js";
import { lines, type Span, type Text, t } from "../text/formatted-text.js";
import { count, duration } from "./format-amounts-and-names.js";

const LONGEST_QUOTE = 40;
const MOST_LISTED = 3;
const EXAMPLE_HEADER = { code: "fuel,x,y" };
const AS_TEXT = t`Type it again with ${{ code: "0x" }} before it, so that it stays text.`;

const figure = (amount: number | bigint): string => amount.toLocaleString("en-US");

/** Something from the file, on one line, and without the control characters that a terminal would obey. */
function quote(text: string): Text {
  const characters = [...text.slice(0, 4 * LONGEST_QUOTE).replace(/[\p{C}\s]+/gu, " ")];
  const user: Span = { user: characters.slice(0, LONGEST_QUOTE).join("") };
  return t`"${user}${characters.length > LONGEST_QUOTE ? "…" : ""}"`;
}

/** `a, b and c`, or `a, b, c and 4 more`. */
function listed(items: readonly string[], most = MOST_LISTED): string {
  const shown = items.length > most ? [...items.slice(0, most), `${figure(items.length - most)} more`] : items;
  return new Intl.ListFormat("en-GB").format(shown);
}

function explainRow(row: BadRow): Text {
  if (row.cause === "broken-quotes") return t`a quotation mark is not closed, or text follows it. Remove the marks.`;
  if (row.cause === "above-header") {
    return t`this pellet is above the header. Move line ${row.headerLine}, the header, to the top.`;
  }
  if (row.cause === "too-many-values") {
    return t`it has ${row.values} values and the header has ${row.columns}. Remove extra values and thousands separators.`;
  }
  const value = t`${row.column} ${quote(row.value)}`;
  switch (row.cause) {
    case "missing":
      return t`${row.column} is empty. ${row.column.startsWith("prize") ? "Fill it in, or clear the prize." : "Every pellet needs fuel, x and y."}`;
    case "not-a-number":
      return t`${value} is not a number. Write a whole number in digits.`;
    case "not-whole":
      return t`${value} is not a whole number. Round it.`;
    case "scientific":
      return t`${value} may have lost digits. Format the column as a number with no decimals, or write it in full.`;
    case "ambiguous-separator":
      return t`${value} could have decimals or a thousands separator. Write it in digits only.`;
    case "out-of-range":
      return t`${value} must be from ${figure(row.least)} to ${figure(row.most)}.`;
    case "not-a-policy":
      return t`${value} is not a policy id, which is 56 hex digits. Copy it again from a wallet or an explorer.`;
    case "not-hex":
      return t`${value} is not hex. Write the name's bytes: MIN is ${{ code: "4d494e" }}.`;
    case "odd-hex":
      return t`${value} has an odd number of hex digits, so a leading zero may be lost. ${AS_TEXT}`;
    case "name-too-long":
      return t`${value} is longer than 64 hex digits. Give the name alone, without the policy id.`;
    case "hex-as-number":
      return t`${value} is hex that a spreadsheet took for a number. ${AS_TEXT}`;
  }
}

/** Why a file is not a board, and how to mend it. */
export function explainBoard(refusal: BoardRefusal): Text {
  switch (refusal.refused) {
    case "board-too-large":
      return t`The file is larger than ${refusal.mostBytes / 1024 / 1024} MB, which is more than any board needs. Save only the pellets, as CSV.`;
    case "board-not-text":
      return refusal.kind === "workbook"
        ? t`This is a workbook (such as .xlsx) or an archive, not a CSV file. Open it and save the sheet as CSV.`
        : t`This is not a text file in UTF-8 or UTF-16. Save the board as CSV, with the header ${EXAMPLE_HEADER}.`;
    case "board-empty":
      return t`The file has no pellets. It needs the header ${EXAMPLE_HEADER} and a row for each pellet, such as ${{ code: "80,5,-2" }}.`;
    case "board-no-header":
      return t`The file has no header: line ${refusal.line} is ${quote(refusal.text)}. Name the columns above the pellets, as in ${EXAMPLE_HEADER}.`;
    case "board-missing-columns":
      return t`Line ${refusal.line}: the header ${quote(refusal.text)} lacks ${listed(refusal.columns, 6)}. A board needs ${EXAMPLE_HEADER}, and prizes need ${{ code: "prize_policy,prize_name,prize_amount" }}.`;
    case "board-repeated-column":
      return t`Line ${refusal.line}: the header has two columns for ${refusal.column}. Remove or rename one.`;
    case "board-too-many-pellets":
      return t`A board may have ${count(refusal.mostPellets, "pellet")}, and this one has more. Remove the rows from line ${refusal.line} on.`;
    case "board-bad-rows": {
      const { rows, total } = refusal;
      return lines(
        `The board has ${count(total, "bad row")}${total > rows.length ? `. The first ${rows.length}` : ""}:`,
        ...rows.map((row) => t`Line ${row.line}: ${explainRow(row)}`),
      );
    }
  }
}

/** Empty when no cell is repeated. */
export function describeRepeats(repeats: readonly Repeat[]): Text {
  if (repeats.length === 0) return [];
  const places = repeats.map((repeat) => `${formatCell(repeat.cell)} on lines ${listed(repeat.lines.map(String))}`);
  const rest = places.length > MOST_LISTED ? `; and ${figure(places.length - MOST_LISTED)} more` : "";
  return t`${count(repeats.length, "cell")} ${repeats.length === 1 ? "is" : "are"} repeated: ${places.slice(0, MOST_LISTED).join("; ")}${rest}. Each line stays a pellet of its own.`;
}

/** Empty when every column was read. */
function describeIgnoredColumns(names: readonly string[]): Text {
  if (names.length === 0) return [];
  const quoted = names.slice(0, MOST_LISTED).flatMap((name, at) => t`${at > 0 ? ", " : ""}${quote(name)}`);
  return t`Ignored ${count(names.length, "column")}: ${quoted}${names.length > MOST_LISTED ? ", …" : "."}`;
}

/** What a file's maker may not have meant, though the board can be used. */
export function boardWarnings({ repeats, ignoredColumns }: BoardFile): Text[] {
  return [describeRepeats(repeats), describeIgnoredColumns(ignoredColumns)].filter((warning) => warning.length > 0);
}

const MOST_STOPS_SHOWN = 4;

/** The time and the route, on a line each. */
export function describeWin({ start, stops, totalMs, signatures }: WinningRoute): Text {
  const refuels = stops.slice(0, -1).map(({ cell, gatherFuel }) => `${formatCell(cell)} +${figure(gatherFuel)} fuel`);
  const shown =
    refuels.length > MOST_STOPS_SHOWN
      ? [...refuels.slice(0, 2), count(refuels.length - 3, "more stop"), ...refuels.slice(-1)]
      : refuels;
  const startsOnPellet = refuels.length > 0 && stops[0] && sameCell(stops[0].cell, start);
  return lines(
    `A ship can win in ${duration(totalMs)}, with ${count(signatures, "signature")}:`,
    `start at ${[...(startsOnPellet ? [] : [formatCell(start)]), ...shown, "Asteria"].join(" → ")}.`,
  );
}
