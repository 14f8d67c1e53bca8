import type { FastifyInstance } from "fastify";
import { REQUEST_LIMITS } from "../../schemas/api-requests.js";

/** A schema reports on every value, so a body of a million would hold everybody up. */
const MOST_VALUES = REQUEST_LIMITS.utxos + 3000;

const unreadable = (message: string): Error => Object.assign(new Error(message), { statusCode: 400 });

function isSmall(body: unknown): boolean {
  const values = [body];
  for (const value of values) {
    const inside: unknown[] = typeof value === "object" && value !== null ? Object.values(value) : [];
    if (values.length + inside.length > MOST_VALUES) return false;
    values.push(...inside);
  }
  return true;
}

/** Reads every body as JSON, whatever its type claims: `curl -d` and a browser's `fetch` both claim another. */
export function readBodiesAsJson(scope: FastifyInstance): void {
  const parse = scope.getDefaultJsonParser("error", "error");
  scope.removeAllContentTypeParsers();
  scope.addContentTypeParser("*", { parseAs: "string" }, (request, text: string, done) => {
    if (text.trim() === "") return done(null, undefined);
    parse(request, text, (error, body: unknown) => {
      if (error) done(unreadable("The body is not valid JSON."));
      else done(isSmall(body) ? null : unreadable(`The body has more than ${MOST_VALUES} values.`), body);
    });
  });
}
