// Both canvases' own encoders take several times as long as Node's zlib does on the same rows.
import { crc32, deflateSync } from "node:zlib";
import type { Pixels } from "./backend.js";

/** Room for a whole picture, so that zlib need not join pieces. */
const CHUNK_BYTES = 320_000;
/** 3 is the last of zlib's quick levels. 7 takes four times as long, and saves an eighth. */
const LEVELS = { quick: 3, careful: 7 };
const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
const [BITS_PER_CHANNEL, RGB] = [8, 2];

/** Writes opaque pictures of one size, without loss. The width must be a multiple of 4. */
export class PngEncoder {
  /** Each row begins with a 0 for "no filter": flat colours compress best as they are. */
  readonly #rows: DataView;

  constructor(
    private readonly widthPx: number,
    private readonly heightPx: number,
  ) {
    this.#rows = new DataView(new ArrayBuffer((1 + 3 * widthPx) * heightPx));
  }

  /** One that comes out larger than `mostBytes` is compressed again, with more care. */
  encode({ words, lowest }: Pixels, mostBytes: number): Buffer {
    const { widthPx, heightPx } = this;
    const packRow = lowest === "red" ? packRedLowest : packBlueLowest;
    for (let y = 0; y < heightPx; y++)
      packRow(words, y * widthPx, (y + 1) * widthPx, this.#rows, y * (1 + 3 * widthPx) + 1);
    const quick = this.#compress(LEVELS.quick);
    return quick.length < mostBytes ? quick : this.#compress(LEVELS.careful);
  }

  #compress(level: number): Buffer {
    const header = Buffer.concat([
      uint32(this.widthPx),
      uint32(this.heightPx),
      Buffer.of(BITS_PER_CHANNEL, RGB, 0, 0, 0),
    ]);
    const rows = deflateSync(this.#rows, { level, chunkSize: CHUNK_BYTES });
    return Buffer.concat([SIGNATURE, ...chunk("IHDR", header), ...chunk("IDAT", rows), ...chunk("IEND", Buffer.of())]);
  }
}

/** Four pixels at a time, as three words. */
function packRedLowest(words: Int32Array, start: number, end: number, rows: DataView, offset: number): void {
  for (let from = start, to = offset; from < end; from += 4, to += 12) {
    const second = words[from + 1] ?? 0;
    const third = words[from + 2] ?? 0;
    rows.setInt32(to, ((words[from] ?? 0) & 0xffffff) | (second << 24), true);
    rows.setInt32(to + 4, ((second >> 8) & 0xffff) | (third << 16), true);
    rows.setInt32(to + 8, ((third >> 16) & 0xff) | ((words[from + 3] ?? 0) << 8), true);
  }
}

/** The mirror image of that, with the highest byte written first. */
function packBlueLowest(words: Int32Array, start: number, end: number, rows: DataView, offset: number): void {
  for (let from = start, to = offset; from < end; from += 4, to += 12) {
    const second = words[from + 1] ?? 0;
    const third = words[from + 2] ?? 0;
    rows.setInt32(to, ((words[from] ?? 0) << 8) | ((second >> 16) & 0xff));
    rows.setInt32(to + 4, (second << 16) | ((third >> 8) & 0xffff));
    rows.setInt32(to + 8, (third << 24) | ((words[from + 3] ?? 0) & 0xffffff));
  }
}

function chunk(type: string, data: Buffer): Buffer[] {
  // zlib starts its sum afresh when it is given no bytes.
  const check = data.length > 0 ? crc32(data, crc32(type)) : crc32(type);
  return [uint32(data.length), Buffer.from(type, "latin1"), data, uint32(check)];
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
