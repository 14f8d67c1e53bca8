/** An opaque picture, one number for each pixel, in its canvas's own byte order. Reordering would take milliseconds. */
export interface Pixels {
  readonly words: Int32Array;
  /** What the lowest byte is. Green is always the next, and the highest means nothing. */
  readonly lowest: "red" | "blue";
}

export function pixelsOf(bytes: Uint8Array | Uint8ClampedArray, lowest: Pixels["lowest"]): Pixels {
  return { words: new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4), lowest };
}

/** A pixel's colour as it is usually written, as in `0xff7a45`. */
export function colourOf(word: number, lowest: Pixels["lowest"]): number {
  return lowest === "blue" ? word & 0xffffff : ((word & 0xff) << 16) | (word & 0xff00) | ((word >> 16) & 0xff);
}
