import type { Attachment } from "../platform-interface.js";

const DOWNLOAD_TIMEOUT_MS = 30_000;

/** A file that a platform holds. */
export interface RemoteFile {
  /** As the platform reports it. It can save a download, but the bytes are counted anyway. */
  readonly sizeBytes: number | undefined;
  /** Rejects rather than give an address that is not the platform's own. */
  locate(): Promise<URL>;
}

/** Fetches nothing until it is read. `warn` gets the raw error, which may quote an address with a token in it. */
export function toAttachment(
  file: RemoteFile,
  warn: (error: unknown) => void,
  timeoutMs = DOWNLOAD_TIMEOUT_MS,
): Attachment {
  return {
    async read(mostBytes) {
      if (file.sizeBytes !== undefined && file.sizeBytes > mostBytes) return "too-large";
      try {
        return await download(await file.locate(), mostBytes, timeoutMs);
      } catch (error) {
        warn(error);
        return "unreachable";
      }
    },
  };
}

async function download(url: URL, mostBytes: number, timeoutMs: number): Promise<Uint8Array | "too-large"> {
  // A redirect would lead to an address that nobody has checked.
  const { status, body } = await fetch(url, { redirect: "manual", signal: AbortSignal.timeout(timeoutMs) });
  if (status !== 200) {
    await body?.cancel();
    throw new Error(`the file was answered with status ${status}`);
  }
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of body ?? []) {
    bytes += chunk.length;
    // Leaving the loop closes the connection.
    if (bytes > mostBytes) return "too-large";
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
