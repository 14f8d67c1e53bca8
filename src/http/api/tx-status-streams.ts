import { PassThrough } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import { type CompleteEvent, type StateChangeEvent, type TxState, txState } from "../../schemas/api.js";
import type { ClientRefusal } from "../../service/clients/client-refusal.js";
import type { RegisteredTxs, TxStatus } from "../../service/clients/registered-transactions.js";
import { isLoopback } from "../server/ip-addresses.js";
import { LOOPBACK_FACTOR, visitorOf } from "../server/ip-rate-limits.js";
import { txStatusOf } from "./to-json.js";

export const STREAM_LIMITS = {
  inAll: 2000,
  perAddress: 50,
  /** Well within the silence that the listener and common proxies put up with. */
  heartbeatMs: 15_000,
  lifeMs: 30 * 60_000,
};

/** The open streams of transactions' states, as server-sent events. */
export class Streams {
  readonly #open = new Set<{ readonly visitor: string; end(): void }>();
  #isClosed = false;

  constructor(
    private readonly registered: Pick<RegisteredTxs, "status" | "listen">,
    private readonly limits = STREAM_LIMITS,
  ) {}

  get size(): number {
    return this.#open.size;
  }

  /** Tells the state at once, and then each change, until it is `until` or one that nothing follows. */
  serve(request: FastifyRequest, reply: FastifyReply, hash: string, until: TxState): FastifyReply | ClientRefusal {
    const { registered, limits } = this;
    const visitor = visitorOf(request);
    const refusal = registered.status(hash) ? this.#crowded(visitor) : ({ refused: "unknown-transaction" } as const);
    if (refusal) return refusal;

    const body = new PassThrough();
    const send = (event: string, data: StateChangeEvent | CompleteEvent): void => {
      const id = "new_state" in data ? `id: ${data.new_state}\n` : "";
      body.write(`event: ${event}\n${id}data: ${JSON.stringify(data)}\n\n`);
    };
    const end = (): void => {
      if (!this.#open.delete(stream)) return;
      stopListening();
      clearInterval(heartbeat);
      clearTimeout(life);
      body.end();
    };
    let told = txState.safeParse(request.headers["last-event-id"]).data ?? null;
    const tell = (isFirst = false): void => {
      // A hash is forgotten when its draft is amended or built afresh.
      const replaced: TxStatus = { hash, state: "failed", failure: "overtaken", events: [] };
      const { state, ...rest } = txStatusOf(registered.status(hash) ?? replaced);
      if (isFirst || state !== told) send("state_change", { ...rest, old_state: told, new_state: state });
      told = state;
      if (![until, "settled", "failed", "expired"].includes(state)) return;
      send("complete", { ...rest, final_state: state });
      end();
    };

    const stream = { visitor, end };
    const stopListening = registered.listen(hash, tell);
    const heartbeat = setInterval(() => body.write(": waiting\n\n"), limits.heartbeatMs);
    const life = setTimeout(end, limits.lifeMs);
    this.#open.add(stream);
    reply.raw.once("close", end);
    if (request.socket.destroyed) end();
    else tell(true);
    // A proxy must pass each event on at once, and a bot that stops must not wait for the connection to idle out.
    const headers = { "cache-control": "no-store, no-transform", "x-accel-buffering": "no", connection: "close" };
    return reply.type("text/event-stream").headers(headers).send(body);
  }

  /** Ends them with no `complete`, which tells their listeners to connect again. */
  close(): void {
    this.#isClosed = true;
    for (const stream of this.#open) stream.end();
  }

  #crowded(visitor: string): ClientRefusal | undefined {
    const { inAll, perAddress } = this.limits;
    if (this.#isClosed) return { refused: "starting" };
    if (this.size >= inAll) return { refused: "too-many-streams", most: inAll };
    const most = perAddress * (isLoopback(visitor) ? LOOPBACK_FACTOR : 1);
    const isFull = [...this.#open].filter((stream) => stream.visitor === visitor).length >= most;
    return isFull ? { refused: "too-many-streams", most } : undefined;
  }
}
