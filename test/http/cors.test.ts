import { expect, test } from "vitest";
import { running } from "../cli/support.js";

const headers = { origin: "https://pilot.example", "access-control-request-method": "POST" };

test("other origins may read the API, its errors and its description, and nothing else", async () => {
  const { url } = await running();
  const expected = [
    ["GET /api/v1/status", 200, "*"],
    ["GET /api/v1/nothing", 404, "*"],
    ["OPTIONS /api/v1/tx/build", 204, "*"],
    ["GET /openapi.json", 200, "*"],
    ["OPTIONS /openapi.json", 404, "*"],
    ["GET /healthz", 200, null],
    ["GET /rounds/genesis/state", 200, null],
    ["OPTIONS /sign/token/build", 404, null],
  ] as const;
  for (const [request, ...answer] of expected) {
    const [method, path] = request.split(" ");
    const response = await fetch(url + path, { method, headers });
    expect([response.status, response.headers.get("access-control-allow-origin")], request).toEqual(answer);
  }
});

test("a page of another origin can read that it asks too fast", async () => {
  const { url } = await running();
  const ask = () =>
    fetch(`${url}/api/v1/rounds/none/replay.gif`, { headers: { ...headers, "x-forwarded-for": "203.0.113.7" } });
  const refused = (await Promise.all(Array.from({ length: 20 }, ask))).find(({ status }) => status === 429);
  expect(refused?.headers.get("access-control-allow-origin")).toBe("*");
  expect(refused?.headers.get("access-control-expose-headers")).toContain("retry-after");
});
