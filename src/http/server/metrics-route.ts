import type { FastifyInstance } from "fastify";
import type { Counter, Registry } from "prom-client";

/** By the route's pattern, since the path itself may hold a signing token. */
export function countRequests(app: FastifyInstance, counter: Counter<"route" | "status">): void {
  app.addHook("onResponse", async ({ routeOptions }, { statusCode }) => {
    counter.inc({ route: routeOptions.url ?? "none", status: statusCode });
  });
}

/** Serves Prometheus's text format, without the empty lines that the library puts between metrics. */
export function metricsRoute(app: FastifyInstance, registry: Registry): void {
  app.get("/metrics", async (_request, reply) =>
    reply.type(registry.contentType).send((await registry.metrics()).replaceAll("\n\n", "\n")),
  );
}
