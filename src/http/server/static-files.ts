import { readdirSync, readFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import type { FastifyInstance, FastifyReply } from "fastify";

const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

/** Where a page's file says this, it gets the lines that all pages' heads share. */
const HEAD = { mark: "<!-- head.html -->", file: "head.html" };

/** The pages, their styles and their compiled code, read once. No request ever names a path on disk. */
export class StaticFiles {
  readonly #files = new Map<string, Buffer>();

  constructor(packageRoot: string) {
    const pages = join(packageRoot, "assets", "pages");
    const head = readFileSync(join(pages, HEAD.file), "utf8").trim();
    const folders = [
      { folder: pages, prefix: "" },
      { folder: join(packageRoot, "dist", "web"), prefix: "" },
      { folder: join(packageRoot, "dist", "art"), prefix: "art/" },
    ];
    for (const { folder, prefix } of folders) {
      for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
        if (!(extname(name) in TYPES)) continue;
        const file = readFileSync(join(folder, name));
        const whole = extname(name) === ".html" ? Buffer.from(file.toString().replace(HEAD.mark, head)) : file;
        this.#files.set(prefix + name.replaceAll(sep, "/"), whole);
      }
    }
  }

  send(reply: FastifyReply, name: string): FastifyReply {
    const [file, type] = [this.#files.get(name), TYPES[extname(name)]];
    if (file && type) return reply.type(type).send(file);
    reply.callNotFound();
    return reply;
  }

  /** Everything but the pages themselves, under `/static/`. Its code imports `../art/`, which is therefore served too. */
  route(app: FastifyInstance): void {
    app.get<{ Params: { "*": string } }>("/art/*", ({ params }, reply) => this.send(reply, `art/${params["*"]}`));
    app.get<{ Params: { "*": string } }>("/static/*", ({ params }, reply) =>
      this.send(reply, params["*"].endsWith(".html") ? "" : params["*"]),
    );
  }
}
