// Files that the user names or writes.

import { createReadStream } from "node:fs";
import { buffer } from "node:stream/consumers";
import { getSystemErrorMap } from "node:util";

/** Node's own message has a code and a system call in it. */
export function fileError(verb: string, path: string, error: unknown): Error {
  const errno = error instanceof Error && "errno" in error ? Number(error.errno) : 0;
  const [code, cause = String(error)] = getSystemErrorMap().get(errno) ?? [];
  return new Error(`Could not ${verb} ${path}: ${code === "EISDIR" ? "it is a folder" : cause}.`);
}

/** Reads at most one byte past the limit, which is enough to refuse a file of any size. */
export function readStart(path: string, mostBytes: number): Promise<Buffer> {
  return buffer(createReadStream(path, { end: mostBytes })).catch((error: unknown) => {
    throw fileError("read", path, error);
  });
}

/** Windows editors save with a byte-order mark, and PowerShell's `>` in UTF-16. */
export function decodeText(bytes: Buffer): string {
  const mark = bytes.subarray(0, 2).toString("hex");
  return new TextDecoder(mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8").decode(bytes);
}
