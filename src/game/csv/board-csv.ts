import { CsvError, parse } from "csv-parse/sync";
import type { Placement } from "../board-types.js";
import { type Cell, formatCell, MAX_COORDINATE } from "../cell.js";
import { MAX_PELLET_FUEL, MAX_PELLETS } from "../pellet-placement.js";
import { isRefusal } from "../refusal.js";
import { decodeLines } from "./decode-lines.js";
import { dialect, findHeader, type Header, PLACE_COLUMNS, PRIZE_COLUMNS, splitLine } from "./header.js";
import { bareValue, readPolicy, readTokenName, readWhole, writeUnit } from "./read-fields.js";
import type { BadRow, BoardColumn, BoardRefusal, RowFault, ValueFault } from "./refusal.js";

/** Room for the most pellets, each with the longest prize, in UTF-16. */
export const MAX_BOARD_BYTES = 4 * 1024 * 1024;

const MOST_BAD_ROWS = 5;
/** The most of a token that can be minted at once. */
const MOST_PRIZE_AMOUNT = 2n ** 63n - 1n;

/** A cell that several lines name. Each of them is a pellet of its own. */
export interface Repeat {
  readonly cell: Cell;
  readonly lines: readonly number[];
}

export interface BoardFile {
  /** In the order of the file. */
  readonly pellets: Placement[];
  readonly repeats: readonly Repeat[];
  /** The header's names that mean nothing here. Worth showing, since they may be misspelt. */
  readonly ignoredColumns: readonly string[];
}

interface Row {
  readonly line: number;
  /** Absent where the quotes are broken, after which nothing more can be read. */
  readonly values: readonly string[] | undefined;
}

/** The rows below the header, up to one more than a board may have. */
function splitRows(lines: readonly string[], { line: headerLine, delimiter }: Header): Row[] {
  // Files that were joined repeat their header.
  const filled = lines.flatMap((text, at) =>
    at < headerLine || text === "" || text === lines[headerLine - 1] ? [] : { text, line: at + 1 },
  );
  const rows: Row[] = [];
  let linesRead = 0;
  const add = (values: Row["values"]) => rows.push({ line: filled[linesRead]?.line ?? lines.length, values });
  try {
    parse(filled.map(({ text }) => text).join("\n"), {
      ...dialect(delimiter),
      to: MAX_PELLETS + 1,
      on_record(record, context) {
        add(record.map(bareValue));
        linesRead = context.lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    add(undefined);
  }
  return rows;
}

/** Whether an unquoted `1,000` may have pushed values out of their columns. Some programs end every row in a comma. */
function overflows(values: readonly string[], { columns }: Header, narrowest: number): boolean {
  const known = columns.findLastIndex(Boolean) + 1;
  return values.slice(values.length > Math.max(columns.length, narrowest) ? known : columns.length).some(Boolean);
}

function readRow(values: readonly string[], { columns, delimiter }: Header): Placement | RowFault {
  const faults: RowFault[] = [];
  const textOf = (column: BoardColumn): string => values[columns.indexOf(column)] ?? "";
  function read<T extends string | bigint>(
    column: BoardColumn,
    reader: (value: string) => T | ValueFault,
    standIn: T,
  ): T {
    const result = reader(textOf(column));
    if (typeof result !== "object") return result;
    faults.push({ ...result, column, value: textOf(column) });
    return standIn;
  }
  const whole = (column: BoardColumn, least: number, most: number | bigint): bigint =>
    read<bigint>(column, (value) => readWhole(value, BigInt(least), BigInt(most), delimiter), 0n);
  const coordinate = (column: BoardColumn): number => Number(whole(column, -MAX_COORDINATE, MAX_COORDINATE));

  const fuel = Number(whole("fuel", 1, MAX_PELLET_FUEL));
  const cell = { x: coordinate("x"), y: coordinate("y") };
  // A formula leaves a zero where there is no amount.
  const hasPrize = textOf("prize_policy") || textOf("prize_name") || !/^0*([.,]0*)?$/.test(textOf("prize_amount"));
  if (!hasPrize) return faults[0] ?? { cell, fuel, prizes: [] };
  const unit = read<string>("prize_policy", readPolicy, "") + read<string>("prize_name", readTokenName, "");
  const amount = whole("prize_amount", 1, MOST_PRIZE_AMOUNT);
  return faults[0] ?? { cell, fuel, prizes: [{ unit, amount }] };
}

/** A title may stand above the header. Pellets there, as sorting leaves them, must not pass for one. */
function pelletsAbove(lines: readonly string[], header: Header): BadRow[] {
  return lines
    .slice(0, header.line - 1)
    .flatMap((text, at) => (text === "" ? [] : { text, line: at + 1 }))
    .slice(0, MAX_PELLETS)
    .filter(({ text }) => !("cause" in readRow(splitLine(text, header.delimiter), header)))
    .map(({ line }) => ({ line, cause: "above-header", headerLine: header.line }));
}

/** Empty rows, and comments. `#REF!` is no comment: it is what a spreadsheet leaves of a broken formula. */
function isBlank(text: string): boolean {
  return /^[\s,;|]*$/.test(text.replaceAll('""', "")) || /^#(\s|$)/.test(text);
}

/** Reads a board as people and spreadsheets save it. It gives either every pellet or a refusal, never a part. */
export function readBoardCsv(bytes: Uint8Array): BoardFile | BoardRefusal {
  if (bytes.length > MAX_BOARD_BYTES) return { refused: "board-too-large", mostBytes: MAX_BOARD_BYTES };
  const decoded = decodeLines(bytes);
  if (isRefusal(decoded)) return decoded;
  const lines = decoded.map((text) => (isBlank(text) ? "" : text));
  const header = findHeader(lines);
  if (isRefusal(header)) return header;
  const rows = splitRows(lines, header);
  const excess = rows[MAX_PELLETS];
  if (excess) return { refused: "board-too-many-pellets", line: excess.line, mostPellets: MAX_PELLETS };

  const bad = pelletsAbove(lines, header);
  const pellets: Placement[] = [];
  const cells = new Map<string, { cell: Cell; lines: number[] }>();
  const narrowest = Math.min(...rows.map(({ values }) => values?.length ?? Infinity));
  for (const { line, values } of rows) {
    const read: Placement | RowFault = !values
      ? { cause: "broken-quotes" }
      : overflows(values, header, narrowest)
        ? { cause: "too-many-values", values: values.length, columns: header.columns.length }
        : readRow(values, header);
    if ("cause" in read) {
      bad.push({ ...read, line });
      continue;
    }
    pellets.push(read);
    const seen = cells.get(formatCell(read.cell)) ?? { cell: read.cell, lines: [] };
    seen.lines.push(line);
    cells.set(formatCell(read.cell), seen);
  }

  if (bad.length > 0) return { refused: "board-bad-rows", rows: bad.slice(0, MOST_BAD_ROWS), total: bad.length };
  if (pellets.length === 0) return { refused: "board-empty" };
  return {
    pellets,
    repeats: [...cells.values()].filter((seen) => seen.lines.length > 1),
    ignoredColumns: header.names.filter((name, at) => name !== "" && !header.columns[at]),
  };
}

/** A file that `readBoardCsv` reads back. A row has room for one prize, so only a pellet's first is written. */
export function writeBoardCsv(pellets: readonly Placement[]): string {
  const hasPrizes = pellets.some(({ prizes }) => prizes.length > 0);
  const header = [...PLACE_COLUMNS, ...(hasPrizes ? PRIZE_COLUMNS : [])];
  const rows = pellets.map(({ cell, fuel, prizes: [prize] }) => {
    const values = [fuel, cell.x, cell.y, ...(prize ? [...writeUnit(prize.unit), prize.amount] : [])];
    return header.map((_, at) => values[at] ?? "");
  });
  return [header, ...rows].map((values) => `${values.join(",")}\n`).join("");
}
