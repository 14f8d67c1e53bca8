import { expect, test } from "vitest";
import { call, linkIn } from "../../support/bot.js";
import { logOf, running } from "../support.js";

test("metrics tell what the bot has done, on a local port of their own, and name nobody", async () => {
  const bot = await running({ METRICS_PORT: "0" });
  await bot.user("alice").play("/ship create 10 5");
  const link = linkIn(await bot.user("bob").say("/ship create"));
  for (const url of [`${link}/state`, `${link}/state`, `${bot.url}/alice`, `${bot.url}/metrics`]) await call(url);
  await call(`${bot.url}/webhooks/blockfrost`, {});

  const { address, port } = logOf(bot.log).find(({ msg }) => msg === "Serving metrics");
  expect(address).toBe("127.0.0.1");
  const response = await fetch(`http://${address}:${port}/metrics`);
  const text = await response.text();
  expect(response.headers.get("content-type")).toContain("text/plain; version=0.0.4");
  // The grammar of Prometheus's text format, as far as it is used.
  const grammar =
    /^(# HELP \w+ .+|# TYPE \w+ (counter|gauge)|\w+(\{\w+="[^"\\]*"(,\w+="[^"\\]*")*\})? ([\d.]+|\+Inf))$/;
  const lines = text.split("\n");
  expect(lines.filter((line) => !grammar.test(line))).toEqual([""]);

  const values = Object.fromEntries(lines.map((line) => line.split(" ")).map(([name, value]) => [name, Number(value)]));
  expect(values).toMatchObject({
    asteria_ready: 1,
    'asteria_intents{state="draft"}': 1,
    'asteria_intents{state="failed"}': 0,
    asteria_outbox_letters: 0,
    'asteria_http_requests_total{route="/sign/:token/state",status="200"}': 2,
    'asteria_http_requests_total{route="none",status="404"}': 2,
    'asteria_webhooks_total{outcome="unsigned"}': 1,
  });
  for (const name of [
    ...["asteria_blockfrost_requests_today", 'asteria_blockfrost_requests_total{outcome="answered"}'],
    ...["asteria_tip_height", 'asteria_deliveries_total{outcome="sent"}', "process_resident_memory_bytes"],
    'asteria_webhooks_total{outcome="genuine"}',
  ]) {
    expect(values[name], name).toBeGreaterThan(0);
  }
  expect(values).toHaveProperty("asteria_tip_age_seconds");
  expect(text).not.toMatch(new RegExp(`alice|bob|${link.split("/").at(-1)}`));
});
