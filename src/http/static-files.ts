import { readdirSync, readFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import type { FastifyInstance, FastifyReply } from "fastify";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** The pages, their styles and their compiled code, read once. No request ever names a path on disk. */
export class StaticFiles {
  readonly #files = new Map<string, Buffer>();

  constructor(packageRoot: string) {
    for (const folder of [join(packageRoot, "assets", "pages"), join(packageRoot, "dist", "web")]) {
      for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
        if (extname(name) in TYPES) this.#files.set(name.replaceAll(sep, "/"), readFileSync(join(folder, name)));
      }
    }
  }

  send(reply: FastifyReply, name: string): FastifyReply {
    const [file, type] = [this.#files.get(name), TYPES[extname(name)]];
    if (file && type) return reply.type(type).send(file);
    reply.callNotFound();
    return reply;
  }

  /** Everything but the pages themselves, under `/static/`. */
  route(app: FastifyInstance): void {
    app.get<{ Params: { "*": string } }>("/static/*", ({ params }, reply) =>
      this.send(reply, params["*"].endsWith(".html") ? "" : params["*"]),
    );
  }
}
