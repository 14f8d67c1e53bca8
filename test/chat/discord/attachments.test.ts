import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { describe, expect, onTestFinished, test } from "vitest";
import { toAttachment } from "../../../src/chat/adapter-helpers/download-attachment.js";
import { isDiscordFile, remoteFile } from "../../../src/chat/discord/attachments.js";

test.each([
  ["https://cdn.discordapp.com/ephemeral-attachments/1/2/board.csv?hm=3", undefined, true],
  ["https://media.discordapp.net/attachments/1/2/board.csv", undefined, true],
  ["https://cdn.discordapp.com/a", "http://proxy.test:8080/api", true],
  ["http://proxy.test:8080/a", "http://proxy.test:8080/api", true],
  ["http://proxy.test:8081/a", "http://proxy.test:8080/api", false],
  ["http://proxy.test:8080/a", undefined, false],
  ["http://cdn.discordapp.com/a", undefined, false],
  ["https://cdn.discordapp.com:8443/a", undefined, false],
  ["https://cdn.discordapp.com.other.test/a", undefined, false],
  ["https://cdn.discordapp.com@other.test/a", undefined, false],
  ["https://user@cdn.discordapp.com/a", undefined, false],
  ["blob:https://cdn.discordapp.com/a", undefined, false],
  ["board.csv", undefined, false],
])("whether %s may be fetched with the API at %s is %s", (address, apiUrl, expected) => {
  expect(isDiscordFile(address, apiUrl)).toBe(expected);
});

describe("a download", () => {
  async function serve(answer) {
    const paths = [];
    const http = createServer((request, response) => {
      paths.push(request.url);
      answer(response);
    });
    await new Promise((resolve) => http.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => http.close().closeAllConnections());
    return { paths, origin: `http://127.0.0.1:${http.address().port}` };
  }

  const read = ({ origin }, { size = 1, api = origin, timeoutMs = undefined } = {}) =>
    toAttachment(remoteFile({ url: `${origin}/file`, size }, `${api}/api`), () => {}, timeoutMs).read(100);

  test("gives a file of exactly the allowed size", async () => {
    const host = await serve((response) => response.end("x".repeat(100)));
    expect(await read(host, { size: 100 })).toEqual(Buffer.alloc(100, "x"));
  });

  test("is not begun for a file that is said to be too large, or that is on another host", async () => {
    const [host, api] = [await serve((response) => response.end("x")), await serve((response) => response.end())];
    expect(await read(host, { size: 101 })).toBe("too-large");
    expect(await read(host, { api: api.origin })).toBe("unreachable");
    expect(host.paths).toEqual([]);
  });

  test("hangs up at the limit on a file that never ends", async () => {
    let isClosed = false;
    const host = await serve((response) => {
      response.once("close", () => {
        isClosed = true;
      });
      response.write("x".repeat(101));
    });
    expect(await read(host)).toBe("too-large");
    await expect.poll(() => isClosed).toBe(true);
  });

  test("counts a compressed file as it is unpacked", async () => {
    const packed = gzipSync("x".repeat(10_000));
    const host = await serve((response) => response.writeHead(200, { "content-encoding": "gzip" }).end(packed));
    expect(await read(host, { size: packed.length })).toBe("too-large");
  });

  test("follows no redirect", async () => {
    const host = await serve((response) => response.writeHead(302, { location: "/moved" }).end());
    expect(await read(host)).toBe("unreachable");
    expect(host.paths).toEqual(["/file"]);
  });

  test.each([
    ["is gone", (response) => response.writeHead(404).end("gone")],
    ["stalls half-way", (response) => response.write("x")],
  ])("gives up on a file that %s", async (_what, answer) => {
    expect(await read(await serve(answer), { timeoutMs: 200 })).toBe("unreachable");
  });
});
