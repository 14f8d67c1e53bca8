import { afterEach, beforeEach, expect, test } from "vitest";
import { createApi } from "../../../src/chat/telegram/api.js";
import { poll } from "../../../src/chat/telegram/poll-updates.js";
import { startTelegramServer, type TelegramServer, type TelegramUser } from "../../support/telegram/server.js";

let telegram: TelegramServer;
let ada: TelegramUser;

beforeEach(async () => {
  telegram = await startTelegramServer();
  ada = telegram.addUser("Ada");
});

afterEach(async () => {
  await telegram.close();
  expect(telegram.violations).toEqual([]);
});

function startPolling(onUpdate = () => {}) {
  const stopping = new AbortController();
  const heard = [];
  const listener = {
    update({ message }) {
      heard.push(message.text);
      onUpdate(stopping);
    },
    failure: ({ code }) => heard.push(code),
  };
  return { heard, stopping, done: poll(createApi(telegram.token, telegram.apiUrl), listener, stopping.signal) };
}

test.each([409, 502])("polling reports a %i and carries on", async (code) => {
  telegram.failNext("getUpdates", code, "Trouble");
  const { heard, stopping, done } = startPolling();
  ada.send(ada.dm, "hello");
  await expect.poll(() => heard).toEqual([code, "hello"]);
  stopping.abort();
  await done;
});

test("polling ends when the token is revoked", async () => {
  telegram.failNext("getUpdates", 401, "Unauthorized");
  const { heard, done } = startPolling();
  await done;
  expect(heard).toEqual([401]);
});

test("an update taken just before a stop is not delivered again after it", async () => {
  ada.send(ada.dm, "hello");
  await startPolling((stopping) => stopping.abort()).done;
  expect(telegram.unconfirmed()).toEqual([]);
});
