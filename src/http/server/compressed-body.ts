import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { FastifyReply, FastifyRequest } from "fastify";

const TAG_CHARACTERS = 16;
const compress = promisify(gzip);

function acceptsGzip(header = ""): boolean {
  return header.split(",").some((coding) => /^\s*gzip\s*(;\s*q=(1|0\.0*[1-9])[\d.]*\s*)?$/i.test(coding));
}

/** A JSON answer that is the same for everyone: written and compressed once, however many ask. */
export class SharedBody {
  /** Equal for equal content, across restarts too. */
  readonly tag: string;
  readonly #json: Buffer;
  #zipped: Promise<Buffer> | undefined;

  constructor(content: object) {
    this.#json = Buffer.from(JSON.stringify(content));
    this.tag = createHash("sha256").update(this.#json).digest("base64url").slice(0, TAG_CHARACTERS);
  }

  /** Answers 304 to one who has it already. */
  async send({ headers }: FastifyRequest, reply: FastifyReply): Promise<FastifyReply> {
    reply.headers({ etag: `W/"${this.tag}"`, "cache-control": "no-cache", vary: "accept-encoding" });
    if (headers["if-none-match"]?.includes(`"${this.tag}"`)) return reply.code(304).send();
    reply.type("application/json; charset=utf-8");
    if (!acceptsGzip(headers["accept-encoding"])) return reply.send(this.#json);
    this.#zipped ??= compress(this.#json);
    return reply.header("content-encoding", "gzip").send(await this.#zipped);
  }
}
