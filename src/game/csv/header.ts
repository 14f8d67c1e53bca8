import { CsvError, parse } from "csv-parse/sync";
import { bareValue } from "./read-fields.js";
import type { BoardColumn, BoardRefusal } from "./refusal.js";

export const PLACE_COLUMNS = ["fuel", "x", "y"] as const;
export const PRIZE_COLUMNS = ["prize_policy", "prize_name", "prize_amount"] as const;

export interface Header {
  readonly line: number;
  readonly delimiter: string;
  /** As they stand in the file. */
  readonly names: readonly string[];
  /** What each name means, if anything. */
  readonly columns: readonly (BoardColumn | undefined)[];
}

const DELIMITERS = [",", ";", "\t", "|"];
/** How many lines that name a column are tried, and how much of each. */
const MOST_TRIES = 50;
const LONGEST_HEADER = 20_000;

const lettersOf = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, "");

const COLUMNS = new Map<string, BoardColumn>([
  ...[...PLACE_COLUMNS, ...PRIZE_COLUMNS].map((column) => [lettersOf(column), column] as const),
  ["posx", "x"],
  ["posy", "y"],
]);

/** How every line of a board file is split. */
export function dialect(delimiter: string) {
  return { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim: true };
}

/** The values of one line, or none if its quotes are broken. */
export function splitLine(text: string, delimiter: string): string[] {
  try {
    return parse(text.slice(0, LONGEST_HEADER), dialect(delimiter))[0]?.map(bareValue) ?? [];
  } catch (error) {
    if (error instanceof CsvError) return [];
    throw error;
  }
}

const knownIn = ({ columns }: Header): number => new Set(columns.filter(Boolean)).size;
const isComplete = ({ columns }: Header): boolean => PLACE_COLUMNS.every((column) => columns.includes(column));

/** The first line that names the columns. It also tells the delimiter. Empty lines must be given as "". */
export function findHeader(lines: readonly string[]): Header | BoardRefusal {
  const tried: Header[] = [];
  for (const [at, text] of lines.entries()) {
    if (tried.length >= MOST_TRIES * DELIMITERS.length) break;
    if (!/fuel|x/i.test(text.normalize("NFKC"))) continue;
    for (const delimiter of DELIMITERS) {
      const names = splitLine(text, delimiter);
      tried.push({ line: at + 1, delimiter, names, columns: names.map((name) => COLUMNS.get(lettersOf(name))) });
    }
  }

  const header = tried.find(isComplete) ?? tried.toSorted((a, b) => knownIn(b) - knownIn(a))[0];
  if (!header || knownIn(header) === 0) {
    const at = lines.findIndex((text) => text !== "");
    const text = lines[at];
    return text === undefined ? { refused: "board-empty" } : { refused: "board-no-header", line: at + 1, text };
  }

  const { line, columns } = header;
  const hasPrizes = PRIZE_COLUMNS.some((column) => columns.includes(column));
  const missing = [...PLACE_COLUMNS, ...(hasPrizes ? PRIZE_COLUMNS : [])].filter((column) => !columns.includes(column));
  if (missing.length > 0)
    return { refused: "board-missing-columns", line, text: lines[line - 1] ?? "", columns: missing };
  const repeated = columns.find((column, at) => column && columns.indexOf(column) < at);
  return repeated ? { refused: "board-repeated-column", line, column: repeated } : header;
}
