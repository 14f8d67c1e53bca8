// Counting, and Prometheus's text format.

import type { FastifyInstance } from "fastify";

/** Values come from closed lists in the code, never from a request: that keeps them few, and free of secrets. */
export type Labels = Readonly<Record<string, string>>;

export type Sample = readonly [Labels, number];

export interface Metric {
  /** A counter's ends in `_total`, which is how its type is known. */
  readonly name: string;
  readonly help: string;
  /** With nothing, the metric is left out. */
  readonly value: number | readonly Sample[] | undefined;
}

export class Counter {
  readonly #samples = new Map<string, Sample>();

  get samples(): Sample[] {
    return [...this.#samples.values()];
  }

  add(labels: Labels): void {
    const key = JSON.stringify(labels);
    this.#samples.set(key, [labels, (this.#samples.get(key)?.[1] ?? 0) + 1]);
  }
}

/** By the route's pattern, since the path itself may hold a signing token. */
export function countRequests(app: FastifyInstance, counter: Counter): void {
  app.addHook("onResponse", async ({ routeOptions }, { statusCode }) => {
    counter.add({ route: routeOptions.url ?? "none", status: String(statusCode) });
  });
}

function linesOf({ name, help, value }: Metric): string[] {
  if (value === undefined) return [];
  const samples: readonly Sample[] = typeof value === "number" ? [[{}, value]] : value;
  return [
    `# HELP ${name} ${help}`,
    `# TYPE ${name} ${name.endsWith("_total") ? "counter" : "gauge"}`,
    ...samples.map(([labels, amount]) => {
      const pairs = Object.entries(labels).map(([label, text]) => `${label}=${JSON.stringify(text)}`);
      return `${name}${pairs.length > 0 ? `{${pairs.join(",")}}` : ""} ${String(amount).replace(/^Infinity$/, "+Inf")}`;
    }),
  ];
}

export function metricsRoute(app: FastifyInstance, collect: () => readonly Metric[]): void {
  app.get("/metrics", (_request, reply) =>
    reply.type("text/plain; version=0.0.4; charset=utf-8").send(`${collect().flatMap(linesOf).join("\n")}\n`),
  );
}
