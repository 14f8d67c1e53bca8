import { once } from "node:events";
import { createServer, type RequestListener, STATUS_CODES } from "node:http";
import { buffer } from "node:stream/consumers";

const DAY_MS = 86_400_000;
/** How many refusals for quota or rate a client may run into before it is banned. Blockfrost does not publish its figure. */
const TOLERATED = 10;

/**
 * `refuse` answers 500 at once, and a number that status. `lose-answer` passes the request on, and then answers 500.
 * `reset` cuts the connection, `hang` never answers, and `gateway` gives a proxy's page of HTML. `lag` leaves the newest
 * block out of an address's transactions, and `blind` all of them. A `reply` is sent in place of the API's.
 */
export type Fault =
  "refuse" | "lose-answer" | "reset" | "hang" | "gateway" | "lag" | "blind" | { reply: unknown } | number | undefined;

/**
 * Gives a devnet's Blockfrost API the hosted service's troubles: a daily quota, a ban, and the faults that a test picks.
 * `shortcut` is that API's own listener, if it is in this process.
 */
export async function startBlockfrostProxy(target: string, wallMs = Date.now, shortcut?: RequestListener) {
  const proxy = {
    url: "",
    requests: [] as string[],
    dailyRequests: Number.POSITIVE_INFINITY,
    isBanned: false,
    /** A promise holds the request. */
    fault: (_path: string): Fault | Promise<Fault> => undefined,
    stop: () => server.close().closeAllConnections(),
  };
  const usedOn = new Map<number, number>();
  let warnings = 0;

  function limit(fault: Fault): Fault {
    const day = Math.floor(wallMs() / DAY_MS);
    usedOn.set(day, (usedOn.get(day) ?? 0) + 1);
    const verdict = usedOn.get(day) > proxy.dailyRequests ? 402 : fault;
    warnings = verdict === 402 || verdict === 429 ? warnings + 1 : 0;
    proxy.isBanned ||= warnings > TOLERATED;
    return proxy.isBanned ? 418 : verdict;
  }

  const server = createServer(async (request, response) => {
    const send = (status: number, body: unknown) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    const fail = (status: number) => send(status, { status_code: status, error: STATUS_CODES[status], message: "No." });

    proxy.requests.push(request.url);
    const fault = limit(await proxy.fault(request.url));
    if (fault === "hang") return;
    if (fault === "reset") return request.socket.destroy();
    if (fault === "gateway")
      return response.writeHead(502, { "content-type": "text/html" }).end("<h1>Bad Gateway</h1>");
    if (fault === "refuse" || typeof fault === "number") return fail(fault === "refuse" ? 500 : fault);
    if (fault === "blind") return send(200, []);
    if (typeof fault === "object") return send(200, fault.reply);
    if (shortcut && !fault) return shortcut(request, response);

    try {
      const post = { method: "POST", headers: { "content-type": "application/cbor" }, body: await buffer(request) };
      const answer = await fetch(target + request.url, request.method === "POST" ? post : {});
      const text = await answer.text();
      const newest = Number(/[?&]to=(\d+)/.exec(request.url)?.[1]);
      const isLagging = fault === "lag" && answer.ok && newest > 0;
      if (fault === "lose-answer") fail(500);
      else if (isLagging)
        send(
          200,
          JSON.parse(text).filter(({ block_height }) => block_height < newest),
        );
      else response.writeHead(answer.status, { "content-type": answer.headers.get("content-type") ?? "" }).end(text);
    } catch {
      fail(500);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  proxy.url = `http://127.0.0.1:${server.address().port}`;
  return proxy;
}
