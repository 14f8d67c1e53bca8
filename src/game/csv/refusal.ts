export type BoardColumn = "fuel" | "x" | "y" | "prize_policy" | "prize_name" | "prize_amount";

/** What is wrong with one value of a board file. */
export type ValueFault =
  | { readonly cause: "missing" | "not-a-number" | "not-whole" | "scientific" | "ambiguous-separator" }
  | { readonly cause: "out-of-range"; readonly least: bigint; readonly most: bigint }
  | { readonly cause: "not-a-policy" | "not-hex" | "odd-hex" | "name-too-long" | "hex-as-number" };

export type RowFault =
  | (ValueFault & { readonly column: BoardColumn; readonly value: string })
  | { readonly cause: "too-many-values"; readonly values: number; readonly columns: number }
  | { readonly cause: "above-header"; readonly headerLine: number }
  | { readonly cause: "broken-quotes" };

/** Lines count from 1, as in an editor. */
export type BadRow = RowFault & { readonly line: number };

/** Why a file is not a board. */
export type BoardRefusal =
  | { readonly refused: "board-too-large"; readonly mostBytes: number }
  | { readonly refused: "board-not-text"; readonly kind: "workbook" | "binary" }
  | { readonly refused: "board-empty" }
  | { readonly refused: "board-no-header"; readonly line: number; readonly text: string }
  | {
      readonly refused: "board-missing-columns";
      readonly line: number;
      readonly text: string;
      readonly columns: readonly BoardColumn[];
    }
  | { readonly refused: "board-repeated-column"; readonly line: number; readonly column: BoardColumn }
  | { readonly refused: "board-too-many-pellets"; readonly line: number; readonly mostPellets: number }
  /** `rows` holds the first few of the `total`, with one fault each. */
  | { readonly refused: "board-bad-rows"; readonly rows: readonly BadRow[]; readonly total: number };
