import type { Page } from "../../game/paging.js";
import type { CommandButton } from "../../service/core/command-button.js";
import { LISTS } from "../../words/paged-lists.js";
import type { Option } from "../command-definition.js";

export const ROWS_PER_PAGE = 10;

export const PAGE_OPTION: Option = {
  name: "page",
  kind: "integer",
  min: 1,
  max: 100_000,
  description: "Which page",
};

/** Buttons to the pages on either side. `line` is the command without its page. */
export function pageButtons({ page, pages }: Page<unknown>, line: string): CommandButton[] {
  return [
    ...(page > 1 ? [{ label: LISTS.previous, line: `${line} page:${page - 1}` }] : []),
    ...(page < pages ? [{ label: LISTS.next, line: `${line} page:${page + 1}` }] : []),
  ];
}
