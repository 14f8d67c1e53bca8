import { expect, test } from "vitest";
import { safeError, safeSummary } from "../../../src/chat/adapter-helpers/error-without-secrets.js";

test.each([
  ["request to http://127.0.0.1/bot1:abc/getMe failed", "request to [hidden] failed"],
  ["button URL 'web+cardano:secret' is invalid", "button URL [hidden] is invalid"],
  ["bad token 1:abc", "bad token [hidden]"],
  ["bot can't write and won't try", "bot can't write and won't try"],
])("%s is logged as %s", (message, logged) => {
  expect(safeError(new Error(message), "1:abc").message).toBe(logged);
});

test("only an error's name, code and message are kept", () => {
  const error = Object.assign(new Error("No"), { code: 50035, requestBody: { url: "https://a.b/sign/secret" } });
  expect(safeError(error, "token")).toEqual({ name: "Error", code: 50035, message: "No" });
});

test("a network failure is summed up with the code of its cause", () => {
  const cause = Object.assign(new Error("connect"), { code: "ECONNREFUSED" });
  expect(safeSummary(new TypeError("fetch failed", { cause }), "token")).toBe("fetch failed (ECONNREFUSED)");
});
