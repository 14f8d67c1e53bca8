export interface Page<T> {
  readonly items: readonly T[];
  /** The place of the first item in the whole list, from 0. */
  readonly offset: number;
  /** From 1. */
  readonly page: number;
  readonly pages: number;
  readonly total: number;
}

/** A page past the end gives the last one. */
export function pageOf<T>(all: readonly T[], wanted: number, size: number): Page<T> {
  const pages = Math.max(1, Math.ceil(all.length / size));
  const page = Math.min(wanted, pages);
  const offset = (page - 1) * size;
  return { items: all.slice(offset, offset + size), offset, page, pages, total: all.length };
}
