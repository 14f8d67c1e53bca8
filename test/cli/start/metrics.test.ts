import { expect, test } from "vitest";
import { call, linkIn, PRACTICE_BUTTON } from "../../support/bot.js";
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
    /^(# HELP \w+ .+|# TYPE \w+ (counter|gauge|histogram)|\w+(\{\w+="[^"\\]*"(,\w+="[^"\\]*")*\})? ([\d.]+|\+Inf))$/;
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

async function scrape(bot) {
  const { port } = logOf(bot.log).find(({ msg }) => msg === "Serving metrics");
  const lines = (await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).split("\n");
  return {
    types: Object.fromEntries(
      lines.filter((line) => line.startsWith("# TYPE")).map((line) => line.split(" ").slice(2)),
    ),
    values: Object.fromEntries(lines.map((line) => line.split(" ")).map(([name, value]) => [name, Number(value)])),
  };
}

test("each bot times its own replies, builds and deliveries, in seconds", async () => {
  const [bot, idle] = [await running({ METRICS_PORT: "0" }), await running({ METRICS_PORT: "0" })];
  const alice = bot.user("alice");
  await alice.say("/reminders all off");
  await bot.postAfter(async () => alice.press(await alice.say("/ship create 10 5"), PRACTICE_BUTTON));

  const { values } = await scrape(bot);
  for (const [name, count] of Object.entries({ reply: 3, build: 1, delivery: 1 })) {
    expect(values[`asteria_${name}_seconds_count`], name).toBe(count);
    expect(values[`asteria_${name}_seconds_sum`], name).toBeGreaterThan(0);
    expect(values[`asteria_${name}_seconds_sum`], name).toBeLessThan(process.uptime());
    expect((await scrape(idle)).values[`asteria_${name}_seconds_count`], name).toBe(0);
  }
});

test("every metric has the name and the type that dashboards rely on", async () => {
  const named = (type: string, ...names: string[]) => names.map((name) => [name, type]);
  const expected = [
    ...named("gauge", "asteria_ready", "asteria_intents", "asteria_outbox_letters", "asteria_http_streams"),
    ...named("gauge", "asteria_blockfrost_requests_today", "asteria_blockfrost_daily_quota"),
    ...named("gauge", "asteria_blockfrost_paused", "asteria_tip_height", "asteria_tip_age_seconds"),
    ...named("gauge", "process_resident_memory_bytes", "nodejs_heap_size_used_bytes", "process_start_time_seconds"),
    ...named("counter", "asteria_blockfrost_requests_total", "asteria_deliveries_total", "asteria_webhooks_total"),
    ...named("counter", "asteria_http_requests_total", "process_cpu_seconds_total"),
    ...named("histogram", "asteria_reply_seconds", "asteria_build_seconds", "asteria_delivery_seconds"),
  ];
  expect((await scrape(await running({ METRICS_PORT: "0" }))).types).toEqual(Object.fromEntries(expected));
});
