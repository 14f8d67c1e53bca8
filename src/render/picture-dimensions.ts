export { COLOURS } from "../art/colours.js";

export const WIDTH_PX = 1080;
export const HEIGHT_PX = 1200;
export const HEADER_PX = 156;
export const LEGEND_PX = 76;
export const LEGEND_BOX = { left: 0, top: HEIGHT_PX - LEGEND_PX, right: WIDTH_PX, bottom: HEIGHT_PX };
export const MARGIN_PX = 32;

/** A phone shows the picture at under a third of its size, where this is 9 px. No text is smaller. */
export const SMALL_TEXT_PX = 29;
