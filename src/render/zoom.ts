/** At 1 a picture is as wide as the whole board. Each level up halves its width. */
export const MOST_ZOOM = 10;
/** The closest view has this many cells on each side of its centre. */
const LEAST_REACH_CELLS = 3;
/** Single cells are easy to count up to here. */
const COMFORTABLE_REACH_CELLS = 12;

export interface Zoom {
  readonly level: number;
  /** Further in, nothing more would show. */
  readonly closest: number;
  readonly reachCells: number;
}

/** The level that is wanted, as far as the board allows. With none, a close-up. `boardCells` is half its width. */
export function zoomOf(boardCells: number, wanted: number | undefined): Zoom {
  const reachAt = (level: number): number => Math.max(Math.ceil(boardCells / 2 ** (level - 1)), LEAST_REACH_CELLS);
  const firstWithin = (cells: number): number => {
    let level = 2;
    while (level < MOST_ZOOM && reachAt(level) > cells) level++;
    return level;
  };
  const closest = firstWithin(LEAST_REACH_CELLS);
  const level = Math.min(wanted ?? firstWithin(COMFORTABLE_REACH_CELLS), closest);
  return { level, closest, reachCells: reachAt(level) };
}
