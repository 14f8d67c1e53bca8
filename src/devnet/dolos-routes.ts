// The devnet as TxPipe's Dolos 1.7 would serve it. Each rule here is a way in which Dolos differs from Blockfrost.

import type { FastifyInstance, FastifyRequest } from "fastify";
import { z } from "zod";
import { parseAddress } from "../chain/ledger/address.js";
import { ifReadable } from "../chain/ledger/cbor-reader.js";
import { readUntrustedTx } from "../chain/ledger/untrusted-tx.js";
import { policyOf } from "../chain/ledger/value.js";
import { GENESIS_REPLY } from "./blockfrost-replies.js";
import { blockfrostRoutes } from "./blockfrost-routes.js";
import type { Ledger } from "./ledger.js";

/** Of the private network in Dolos's example. */
const NETWORK_MAGIC = 42;
/** Dolos refuses a page of an address's transactions that ends beyond this many. */
const MOST_SCANNED = 3000;

const rangeSchema = z.object({
  count: z.coerce.number().default(100),
  page: z.coerce.number().default(1),
  from: z.string().optional(),
  to: z.string().optional(),
});

function isRangeRefused({ tip }: Ledger, query: unknown): boolean {
  const range = rangeSchema.safeParse(query).data;
  if (!range) return true;
  const heights = [range.from, range.to].flatMap((place) => (place === undefined ? [] : Number.parseInt(place, 10)));
  return range.page * range.count > MOST_SCANNED || heights.some((height) => height < 1 || height > tip.height);
}

/** The status for a transaction that the ledger's rules might allow, but Dolos does not. */
function submitRefusal({ records, tip }: Ledger, cbor: string): number | undefined {
  const body = ifReadable(() => readUntrustedTx(cbor) && records.decode(cbor))?.body;
  if (!body) return 400;
  const known = records.tx(body.hash);
  if (known && known.height === undefined) return 409;
  // A node judges the lower bound at the slot after the tip.
  if ((body.lowerSlot ?? 0) > tip.slot) return 400;

  // Dolos does not look for scripts in the outputs that a transaction spends.
  const outputs = (refs: readonly string[]) =>
    refs.flatMap((ref) => records.output(ref) ?? []).map((record) => records.utxoIn(record));
  const spent = outputs(body.spent);
  const referenced = new Set(outputs(body.references).map(({ scriptHash }) => scriptHash));
  const run = new Set([
    ...spent.map(({ address }) => parseAddress(address)?.payment?.hash),
    ...[...body.minted.keys()].map(policyOf),
  ]);
  const isUnseen = spent.some(({ scriptHash }) => scriptHash && run.has(scriptHash) && !referenced.has(scriptHash));
  return isUnseen ? 400 : undefined;
}

/** The same routes as `blockfrostRoutes`, for a private network. Register it under a prefix. */
export function dolosRoutes(app: FastifyInstance, ledger: Ledger): void {
  const routeOf = (request: FastifyRequest): string | undefined => request.routeOptions.url?.slice(app.prefix.length);

  function refusalOf(request: FastifyRequest): number | undefined {
    const route = routeOf(request);
    if (route === undefined || route.startsWith("/mempool")) return 404;
    if (route === "/addresses/:id/transactions") return isRangeRefused(ledger, request.query) ? 400 : undefined;
    if (route !== "/tx/submit") return undefined;
    return Buffer.isBuffer(request.body) ? submitRefusal(ledger, request.body.toString("hex")) : 400;
  }

  app.addHook("preHandler", async (request, reply) => {
    const status = refusalOf(request);
    if (status) return reply.code(status).send();
    if (routeOf(request) === "/genesis") return reply.send({ ...GENESIS_REPLY, network_magic: NETWORK_MAGIC });
  });
  // A submit is answered with the hash as plain text, or with a status and no reason.
  app.addHook("onSend", async (request, reply, payload) => {
    if (routeOf(request) !== "/tx/submit") return payload;
    reply.type("text/plain");
    return reply.statusCode === 200 ? z.string().parse(JSON.parse(String(payload))) : "";
  });
  blockfrostRoutes(app, ledger);
}
