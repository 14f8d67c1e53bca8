import { afterAll, beforeAll, expect, test } from "vitest";
import { AsteriaClient } from "../../../src/client/index.js";
import { startApi, type TestApi, verdict } from "../../support/api.js";
import { call, linkIn, PRACTICE_BUTTON } from "../../support/bot.js";
import { scratchFolder } from "../../support/folders.js";
import { signingSteps } from "../../support/wallet.js";
import { launch } from "../support.js";

let api: TestApi;
beforeAll(async () => {
  api = await startApi();
});
afterAll(() => api.stop());

const voidTokens = (DATA_DIR) => launch(scratchFolder(), { DATA_DIR }, ["apikey", "void-tokens"]).exited;

test("voiding tokens beside a running bot ends every login, and leaves keys, links and buttons working", async () => {
  const [user, ann] = [await api.login(), api.user("Ann")];
  const client = new AsteriaClient({ url: api.url, apiKey: api.apiKey });
  await client.login(user.wallet);
  const offer = await ann.say("/ship create 10 5");
  expect(verdict(await user.ask("GET /me"))).toBe("200 ok");

  expect(await voidTokens(api.dataDir)).toEqual({ code: 0, output: expect.stringContaining("is void") });
  expect(verdict(await user.ask("GET /me"))).toBe("401 bad-token");
  expect((await client.me()).address).toBe(user.wallet.address);
  expect((await call(`${linkIn(offer)}/state`)).body.state).toBe("open");
  expect((await api.postAfter(() => ann.press(offer, PRACTICE_BUTTON))).text).toContain("Ann (SHIP0) joined");
});

test("voiding tokens in a folder with no database is an error", async () => {
  expect(await voidTokens(scratchFolder())).toEqual({ code: 1, output: expect.stringContaining("Set DATA_DIR") });
});

test("a pilot is told when a token is used to draft for their ship, which calls off its flight", async () => {
  const [user, bo] = [await api.login(30), api.user("Bo", "hangar")];
  const offer = await bo.say("/autopilot on x:10 y:5");
  await signingSteps(linkIn(offer), user.wallet).sign();
  const posts = async (mark) => (await api.messages("hangar")).filter(({ text }) => text.startsWith(mark));
  await expect.poll(() => posts("🤖")).toHaveLength(1);
  await bo.press(await bo.say("/ship route"), "Fly this route");

  const [{ name: ship }] = (await user.ok("GET /me")).rounds[0].ships;
  await user.ok("POST /drafts", { round: "genesis", action: { type: "quit", ship } });
  await expect
    .poll(async () => (await posts("🛑"))[0]?.text)
    .toContain(`Bo: autopilot has stopped flying ${ship}. A program that is logged in with your wallet asked to sign`);
  expect((await bo.say("/autopilot status")).text).toContain("No flight is under way.");
});
