import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";

/** Stands between a bot and a devnet's Blockfrost API, notes each request, and fails those that a test picks. */
export async function startBlockfrostProxy(target: string) {
  const proxy = {
    url: "",
    requests: [] as string[],
    /** `refuse` answers 500 at once. `lose-answer` passes the request on, and then answers 500. A promise holds it. */
    fault: (_path: string): "refuse" | "lose-answer" | undefined | Promise<undefined> => undefined,
    stop: () => server.close().closeAllConnections(),
  };
  const server = createServer(async (request, response) => {
    proxy.requests.push(request.url);
    const fault = await proxy.fault(request.url);
    const post = { method: "POST", headers: { "content-type": "application/cbor" }, body: await buffer(request) };
    const answer =
      fault !== "refuse" &&
      (await fetch(target + request.url, request.method === "POST" ? post : {}).catch(() => undefined));
    if (fault || !answer) response.writeHead(500).end();
    else response.writeHead(answer.status, { "content-type": "application/json" }).end(await answer.text());
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  proxy.url = `http://127.0.0.1:${server.address().port}`;
  return proxy;
}
