import { setMaxListeners } from "node:events";
import type { Update } from "telegraf/types";
import { safeError } from "../adapter-helpers/error-without-secrets.js";
import {
  type AdapterOptions,
  type ChannelMove,
  type DeliveryListener,
  DeliveryRefused,
  type Platform,
} from "../platform-interface.js";
import { waitAtShutdown } from "../wait-at-shutdown.js";
import { createApi } from "./api.js";
import { addressOf } from "./chat-address.js";
import { menu } from "./command-menu-and-parsing.js";
import { deliveryError, hasCode, isBadToken, startError } from "./errors.js";
import { poll } from "./poll-updates.js";
import { LIMITS, sharedRates } from "./posting-rates.js";
import { type Adapter, moveIn, receive } from "./receive.js";
import { createSender } from "./send.js";
import { UserQueues } from "./user-queues.js";

const MAX_WAITING_PER_USER = 20;

/** The Telegram front end. It connects to nothing until `start`, and cannot be started again after `stop`. */
export function createTelegram({ token, apiUrl, chat, log }: AdapterOptions): Platform {
  const api = createApi(token, apiUrl);
  const queues = new UserQueues(MAX_WAITING_PER_USER);
  const stopping = new AbortController();
  // Each reply that is waiting out a rate limit listens to it.
  setMaxListeners(0, stopping.signal);
  let adapter: Adapter | undefined;
  let polling: Promise<void> | undefined;
  let listener: DeliveryListener | undefined;
  const earlyMoves: ChannelMove[] = [];
  const warn = (what: string) => (error: unknown) => log.warn({ error: safeError(error, token) }, what);

  function dispatch(update: Update): void {
    const move = moveIn(update);
    // At once, so that the next command in the supergroup finds its rounds.
    if (move && listener) listener.moved(move);
    else if (move) earlyMoves.push(move);
    const request = adapter && receive(update, adapter, Date.now());
    if (request === undefined) return;
    if (request === "stale") log.info("Dropped a Telegram command that is more than five minutes old");
    else if (!queues.add(request.userId, () => request.answer().catch(warn("Could not answer on Telegram")))) {
      log.warn({ userId: request.userId }, "Dropped a Telegram command from a user with too many waiting");
    }
  }

  function reportPollFailure(error: unknown): void {
    if (hasCode(error, 409)) {
      log.error("Another program is reading this Telegram bot's updates (409). Stop it, or change TELEGRAM_TOKEN.");
    } else if (isBadToken(error)) {
      log.error("Telegram no longer accepts TELEGRAM_TOKEN. Get a new one from @BotFather and restart.");
    } else {
      warn("Could not fetch updates from Telegram")(error);
    }
  }

  return {
    name: "telegram",
    limits: LIMITS,

    async start() {
      try {
        const { username: botName } = await api.call("getMe", {});
        // Telegram gives no updates to a poll while a webhook is set.
        await api.call("deleteWebhook", {});
        // Commands work without their menu, and a run of restarts can get this call rate-limited.
        await api.call("setMyCommands", { commands: menu(chat.commands) }).catch(warn("Could not set Telegram's menu"));
        const sender = createSender(api, botName, stopping.signal, (address) =>
          listener?.answered(sharedRates(address)),
        );
        adapter = { chat, api, warn, botName, sender };
        polling = poll(api, { update: dispatch, failure: reportPollFailure }, stopping.signal);
        log.info({ bot: botName }, "Serving commands on Telegram");
      } catch (error) {
        throw startError(error, token);
      }
    },

    async stop() {
      stopping.abort();
      await Promise.all([polling, waitAtShutdown(queues.idle())]);
    },

    setListener(given) {
      listener = given;
      for (const move of earlyMoves.splice(0)) given.moved(move);
    },

    async post(to, message, key, context) {
      const address = addressOf(to);
      if (address === undefined) throw new DeliveryRefused("Telegram: that is not the id of a chat", "for-good");
      if (adapter === undefined) throw new Error("Telegram has not been started yet");
      try {
        await adapter.sender.post(address, message, key, context?.takeTurn);
      } catch (error) {
        throw deliveryError(error, token);
      }
    },
  };
}
