import { STATUS_CODES } from "node:http";
import type { FastifyError, FastifyInstance, FastifyRequest } from "fastify";
import { ZodError, z } from "zod";
import { parseAddress, stakeAddressOf } from "../chain/ledger/address.js";
import { amountOf, nameHexOf, policyOf, sum, toAssets, tokensOf, totalValue } from "../chain/ledger/value.js";
import {
  addressTxReply,
  addressUtxoReply,
  blockReply,
  epochOf,
  GENESIS_REPLY,
  mempoolTxReply,
  txReply,
  txUtxosReply,
} from "./blockfrost-replies.js";
import { type PageRequest, utxoIn } from "./chain-store.js";
import type { Ledger } from "./ledger.js";
import { PARAMETERS, PARAMETERS_REPLY } from "./protocol-parameters.js";

class ApiError extends Error {
  constructor(
    readonly statusCode: number,
    message: string,
  ) {
    super(message);
  }
}

function found<T>(thing: T | undefined): T {
  if (thing === undefined) throw new ApiError(404, "The requested component has not been found.");
  return thing;
}

const place = z.string().regex(/^\d{1,12}(:\d{1,6})?$/);
const querySchema = z.object({
  count: z.coerce.number().int().min(1).max(100).default(100),
  page: z.coerce.number().int().min(1).max(21_474_836).default(1),
  order: z.enum(["asc", "desc"]).default("asc"),
  from: place.default("0"),
  to: place.default("999999999999"),
});

function pageOf(request: FastifyRequest): PageRequest {
  const { count, page, order } = querySchema.parse(request.query);
  return { limit: count, offset: (page - 1) * count, order };
}

function paged<T>(request: FastifyRequest, items: readonly T[]): T[] {
  const { offset, limit } = pageOf(request);
  return items.slice(offset, offset + limit);
}

function placeOf(text: string, positionByDefault: number): [number, number] {
  const [height = 0, position = positionByDefault] = text.split(":").map(Number);
  return [height, position];
}

type ById = FastifyRequest<{ Params: { id: string } }>;

/** The part of Blockfrost's API that a player's client needs. Register it under a prefix. */
export function blockfrostRoutes(app: FastifyInstance, ledger: Ledger): void {
  const { records } = ledger;

  app.setErrorHandler((error: FastifyError, _request, reply) => {
    const isBadQuery = error instanceof ZodError;
    const status = isBadQuery ? 400 : (error.statusCode ?? 500);
    const message = isBadQuery ? z.prettifyError(error) : error.message;
    return reply.code(status).send({ status_code: status, error: STATUS_CODES[status], message });
  });
  app.setNotFoundHandler(() => {
    throw new ApiError(400, "Invalid path.");
  });
  app.addContentTypeParser("application/cbor", { parseAs: "buffer" }, (_request, body, done) => done(null, body));

  const usedAddress = ({ params: { id } }: ById): string => {
    if (!id.startsWith("addr_test1") || !parseAddress(id)) {
      throw new ApiError(400, "Invalid address for this network or malformed address format.");
    }
    return found(records.isUsed(id) ? id : undefined);
  };
  const confirmed = ({ params: { id } }: ById) => {
    const tx = found(records.tx(id));
    return { tx, block: found(records.block(found(tx.height))) };
  };

  app.get("/health", () => ({ is_healthy: true }));
  app.get("/genesis", () => GENESIS_REPLY);
  app.get("/blocks/latest", () => blockReply(ledger, ledger.tip));
  app.get("/blocks/:id", ({ params: { id } }: ById) => {
    const isTip = id === ledger.tip.hash || id === String(ledger.tip.height);
    return blockReply(ledger, isTip ? ledger.tip : found(records.block(/^\d{1,12}$/.test(id) ? Number(id) : id)));
  });
  app.get("/epochs/latest/parameters", () => ({ epoch: epochOf(ledger.tip.slot), ...PARAMETERS_REPLY }));

  app.get("/addresses/:id", (request: ById) => {
    const address = usedAddress(request);
    const unspent = records.unspentAt(address, { limit: -1, offset: 0, order: "asc" });
    const amount = toAssets(sum(...unspent.map((record) => utxoIn(record).value)));
    const script = parseAddress(address)?.payment?.isScript === true;
    return { address, amount, stake_address: stakeAddressOf(address) ?? null, type: "shelley", script };
  });
  app.get("/accounts/:id/addresses/assets", (request: ById) => {
    const { id } = request.params;
    const { payment, stake } = parseAddress(id) ?? {};
    if (payment || !stake) throw new ApiError(400, "Invalid or malformed stake address format.");
    const own = records.unspentWith(stake.hash).filter(({ address }) => stakeAddressOf(address) === id);
    const tokens = [...tokensOf(totalValue(own))];
    return paged(request, tokens).map(([unit, amount]) => ({ unit, quantity: String(amount) }));
  });
  app.get("/assets/:id/addresses", (request: ById) => {
    const unit = z.hex().min(56).max(120).parse(request.params.id);
    const held = new Map<string, bigint>();
    for (const { address, value } of records.unspentWith(nameHexOf(unit) || policyOf(unit))) {
      if (value.has(unit)) held.set(address, (held.get(address) ?? 0n) + amountOf(value, unit));
    }
    found(held.size > 0 || records.hasSeen(policyOf(unit)) || undefined);
    return paged(request, [...held]).map(([address, amount]) => ({ address, quantity: String(amount) }));
  });
  app.get("/addresses/:id/utxos", (request: ById) =>
    records.unspentAt(usedAddress(request), pageOf(request)).map((record) => addressUtxoReply(ledger, record)),
  );
  app.get("/addresses/:id/transactions", (request: ById) => {
    const { from, to } = querySchema.parse(request.query);
    return records
      .txsAt(usedAddress(request), placeOf(from, 0), placeOf(to, Number.MAX_SAFE_INTEGER), pageOf(request))
      .map((tx) => addressTxReply(ledger, tx));
  });

  app.get("/txs/:id", (request: ById) => {
    const { tx, block } = confirmed(request);
    return txReply(ledger, tx, block);
  });
  app.get("/txs/:id/utxos", (request: ById) => txUtxosReply(ledger, confirmed(request).tx));
  app.get("/txs/:id/cbor", (request: ById) => ({ cbor: confirmed(request).tx.cbor }));
  app.get("/scripts/:id/cbor", ({ params: { id } }: ById) => ({ cbor: found(records.script(id)) }));
  app.get("/mempool", (request) => paged(request, records.mempool()).map(({ hash }) => ({ tx_hash: hash })));
  app.get("/mempool/:id", ({ params: { id } }: ById) => {
    const tx = found(records.tx(id));
    return mempoolTxReply(ledger, found(tx.height === undefined ? tx : undefined));
  });

  app.post("/tx/submit", { bodyLimit: 2 * PARAMETERS.maxTxBytes }, ({ body }, reply) => {
    if (!Buffer.isBuffer(body)) throw new ApiError(415, "Send the transaction's bytes as application/cbor.");
    const result = ledger.submit(body.toString("hex"));
    if ("error" in result) throw new ApiError(400, JSON.stringify({ tag: "TxSubmitFail", error: [result.error] }));
    return reply.type("application/json").send(JSON.stringify(result.hash));
  });
}
