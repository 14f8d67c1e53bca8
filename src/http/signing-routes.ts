import type { FastifyInstance, FastifyReply } from "fastify";
import QRCode from "qrcode";
import { z } from "zod";
import { isRefusal } from "../game/refusal.js";
import { forWholeWallet, readFunds } from "../service/core/parse-wallet-report.js";
import type { Refusal } from "../service/core/refusal.js";
import type { SigningGame } from "../service/game-service-interfaces.js";
import { RateLimit } from "../service/limits/rate-limit.js";
import type {
  BuildResponse,
  PageBuildRequest,
  PageSubmitRequest,
  PracticeWallet,
  ProveRequest,
  TokensResponse,
  TurnResponse,
} from "../web/signing-and-playground-protocol.js";
import { retryAfter, sendError } from "./server/create-base-app.js";
import type { StaticFiles } from "./server/static-files.js";
import { findRequest, inWords, type SigningRequest, viewOf } from "./signing-page-data.js";

const BODY_LIMIT_BYTES = 2 * 1024 * 1024;
const MAX_UTXOS = 2000;
/** Building uses much CPU, so each account's tries are limited. */
const POST_BURST = 60;
const POST_REFILL_MS = 2000;
/** A page that waits asks once a second, and it may be open twice. */
const TURN_BURST = 300;
const TURN_REFILL_MS = 250;

const hex = (maxBytes: number) => z.hex().max(2 * maxBytes);
const address = z.string().max(200);
const buildSchema: z.ZodType<PageBuildRequest> = z.object({
  changeAddress: address,
  utxos: z.array(hex(20_000)).max(MAX_UTXOS),
  omitted: z
    .object({ outputs: z.int().min(1), lovelace: z.string().regex(/^\d{1,30}$/), hasNeededTokens: z.boolean() })
    .optional(),
  digest: hex(32).optional(),
});
const submitSchema: z.ZodType<PageSubmitRequest> = z.object({
  hash: hex(32),
  witnessSet: hex(20_000),
  digest: hex(32).optional(),
});
const proveSchema: z.ZodType<ProveRequest> = z.object({ address, signature: hex(2000), key: hex(500) });

/** The body to send, a refusal, or nothing if this kind of link has no such route. */
type PageAnswer = Refusal | (object & { readonly refused?: never }) | undefined;
type PageHandler = (request: SigningRequest, body: unknown, reply: FastifyReply) => PageAnswer | Promise<PageAnswer>;

/** The signing page and what it calls. The token in the address is the only credential, and a GET changes nothing. */
export function signingRoutes(app: FastifyInstance, game: SigningGame, files: StaticFiles): void {
  const rate = new RateLimit(POST_BURST, POST_REFILL_MS, game.wallMs);
  const turnRate = new RateLimit(TURN_BURST, TURN_REFILL_MS, game.wallMs);
  const refuse = (reply: FastifyReply, status: number, refusal: Refusal, request?: SigningRequest) =>
    sendError(reply, status, refusal.refused, inWords(game, refusal, request?.account));

  const route = (method: "GET" | "POST", path: string, answer: PageHandler) =>
    app.route<{ Params: { token: string } }>({
      method,
      url: `/sign/:token/${path}`,
      bodyLimit: BODY_LIMIT_BYTES,
      async handler({ params, body }, reply) {
        const request = findRequest(game, params.token);
        if (!request) return refuse(reply, 404, { refused: "link-expired" });
        const limit = path.startsWith("turn") ? turnRate : rate;
        if (method === "POST" && !limit.allows(String(request.account.id))) {
          const words = "That is a lot of tries. Wait a few seconds and try again.";
          return sendError(retryAfter(reply, POST_REFILL_MS), 429, "too-fast", words);
        }
        const result = await answer(request, body, reply);
        if (isRefusal(result)) return refuse(reply, 409, result, request);
        return result ?? sendError(reply, 404, "not-found", "This link has no such step.");
      },
    });
  const viewNow = ({ token }: SigningRequest, isJustBuilt = false) => {
    const request = findRequest(game, token);
    return request && viewOf(game, request, isJustBuilt);
  };

  app.get<{ Params: { token: string } }>("/sign/:token", ({ params }, reply) =>
    files.send(reply.code(findRequest(game, params.token) ? 200 : 404), "sign.html"),
  );
  route("GET", "state", (request) => viewOf(game, request));
  route("GET", "qr.svg", async ({ token }, _body, reply) => {
    const svg = await QRCode.toString(game.links.urlOf(token), { type: "svg" });
    return reply.type("image/svg+xml").send(svg);
  });

  route("POST", "turn", (request): TurnResponse | Refusal =>
    request.kind === "proof" ? { ahead: 0, waitMs: 0 } : request.signable.queue(),
  );
  route("POST", "turn/leave", (request) => {
    if (request.kind !== "proof") request.signable.leaveQueue();
    return {};
  });
  route("GET", "tokens", (request): TokensResponse | undefined =>
    request.kind === "proof" ? undefined : { units: [...new Set(request.signable.tokens())] },
  );
  route("POST", "build", async (request, body) => {
    if (request.kind === "proof") return undefined;
    const { changeAddress, utxos, omitted, digest } = buildSchema.parse(body);
    const funds = readFunds(game.network, changeAddress, utxos);
    if (isRefusal(funds)) return funds;
    const { windowMs, build } = request.signable;
    const tx = await build(funds, { shownDigest: digest });
    if (isRefusal(tx))
      return omitted ? forWholeWallet(tx, funds, { ...omitted, lovelace: BigInt(omitted.lovelace) }) : tx;
    const { cbor, hash, usesUnreported } = tx;
    const view = viewNow(request, true);
    // The other half of the window is for reaching a block.
    return view && ({ cbor, hash, signWithinMs: windowMs / 2, usesUnreported, view } satisfies BuildResponse);
  });
  route("POST", "submit", async (request, body) => {
    if (request.kind === "proof") return undefined;
    const { hash, witnessSet, digest } = submitSchema.parse(body);
    const isUnsent = request.kind === "job" && game.jobs.unsigned(request.job)?.txHash === hash;
    const refusal = await request.signable.submit(hash, witnessSet, digest);
    // A transaction that was paid for does not count as a try, and a large board takes hundreds.
    if (!refusal && isUnsent) rate.forget(String(request.account.id));
    return refusal ?? viewNow(request);
  });

  route("GET", "challenge", (request) =>
    request.kind === "proof" ? { payload: Buffer.from(request.proof.challenge).toString("hex") } : undefined,
  );
  route("POST", "prove", (request, body) => {
    if (request.kind !== "proof") return undefined;
    const proof = proveSchema.parse(body);
    const outcome = game.wallets.prove(request.proof.id, proof.address, proof);
    return isRefusal(outcome) ? outcome : viewNow(request);
  });

  const { practice } = game;
  if (!practice) return;
  route("POST", "practice/wallet", async ({ account }): Promise<PracticeWallet> => {
    const { addressHex, utxos } = await practice.report(account);
    return { addressHex, utxos };
  });
  route("POST", "practice/sign-tx", (request) => {
    const witnessSet = request.kind === "proof" ? undefined : practice.signTx(request.account, request.signable);
    return witnessSet === undefined ? undefined : { witnessSet };
  });
  route("POST", "practice/sign-data", (request) =>
    request.kind === "proof" ? practice.signChallenge(request.account, request.proof) : undefined,
  );
}
