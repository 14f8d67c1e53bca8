import { createParser, type EventSourceMessage } from "eventsource-parser";
import {
  type CompleteEvent,
  completeEvent,
  type StateChangeEvent,
  stateChangeEvent,
  type TxState,
  type TxStatusAnswer,
} from "../../schemas/login-draft-and-tx-answers.js";
import { type BotConnection, type Call, parsed } from "./connection.js";
import { AsteriaError, asAsteriaError, hasErrorCode } from "./error.js";
import { backOff, pause, withRetries } from "./retry.js";

/** A stream that is silent for this long has missed several heartbeats, and is opened again. */
const SILENCE_MS = 60_000;
const POLL_MS = 2000;
const MOST_EVENT_CHARACTERS = 1_000_000;

/** One event of a transaction's stream. `complete` is the last. */
export type TxEvent =
  ({ readonly event: "state_change" } & StateChangeEvent) | ({ readonly event: "complete" } & CompleteEvent);

/** Nothing for a kind of event that a later bot may add. */
function eventOf(connection: BotConnection, { event, data }: EventSourceMessage): TxEvent | undefined {
  const change = event === "state_change" && parsed(stateChangeEvent, data);
  const end = event === "complete" && parsed(completeEvent, data);
  if (change === undefined || end === undefined) throw connection.unreadable();
  if (change) return { event: "state_change", ...change };
  return end ? { event: "complete", ...end } : undefined;
}

/**
 * Reconnects when the stream breaks. A new connection starts with the current state, which is skipped if it is not new.
 */
export async function* txEvents(connection: BotConnection, call: Call): AsyncGenerator<TxEvent, void> {
  let last: TxState | undefined;
  for (let tries = 1; ; tries++) {
    const messages: EventSourceMessage[] = [];
    const parser = createParser({
      maxBufferSize: MOST_EVENT_CHARACTERS,
      onEvent: (message) => messages.push(message),
      onError({ type }) {
        if (type === "max-buffer-size-exceeded") throw connection.unreadable();
      },
    });
    const decoder = new TextDecoder();
    let lastError = new AsteriaError("unreachable", `The bot at ${connection.url} keeps ending the stream.`);
    try {
      for await (const chunk of connection.chunks(call, SILENCE_MS)) {
        parser.feed(decoder.decode(chunk, { stream: true }));
        for (const event of messages.splice(0).flatMap((message) => eventOf(connection, message) ?? [])) {
          tries = 1;
          if (event.event === "complete") return yield event;
          if (event.new_state !== last) yield { ...event, old_state: last ?? event.old_state };
          last = event.new_state;
        }
      }
    } catch (error) {
      lastError = asAsteriaError(error);
    }
    if (lastError.code === "too-many-streams") throw lastError;
    await backOff(lastError, tries, call.signal);
  }
}

export interface WaitOptions {
  readonly until?: "confirmed" | "settled" | undefined;
  readonly onState?: ((state: TxState) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

interface TxRoutes {
  txEvents(hash: string, options: Omit<WaitOptions, "onState">): AsyncIterable<TxEvent>;
  txStatus(hash: string, options: Pick<WaitOptions, "signal">): Promise<TxStatusAnswer>;
}

/** Follows the event stream, or polls if the bot has too many streams open. */
export async function waitFor(client: TxRoutes, hash: string, options: WaitOptions): Promise<TxStatusAnswer> {
  const { until = "confirmed", onState, signal } = options;
  let last: TxState | undefined;
  const report = (state: TxState): void => {
    if (state !== last) onState?.(state);
    last = state;
  };
  try {
    for await (const one of client.txEvents(hash, { until, signal })) {
      if (one.event === "state_change") report(one.new_state);
      else {
        const { event, final_state, ...rest } = one;
        return { ...rest, state: final_state };
      }
    }
  } catch (error) {
    if (!hasErrorCode(error, "too-many-streams")) throw error;
  }
  for (; ; await pause(POLL_MS, signal)) {
    const status = await withRetries(() => client.txStatus(hash, { signal }), signal);
    report(status.state);
    if ([until, "settled", "failed", "expired"].includes(status.state)) return status;
  }
}
