import { createParser, type EventSourceMessage } from "eventsource-parser";
import {
  type CompleteEvent,
  completeEvent,
  type StateChangeEvent,
  stateChangeEvent,
  type TxState,
  type TxStatusAnswer,
} from "../schemas/answers.js";
import { type Call, type Connection, parsed } from "./connection.js";
import { AsteriaError, hasCode, ownError } from "./error.js";
import { backOff, patiently, pause } from "./waiting.js";

/** Several of the bot's heartbeats. */
const SILENCE_MS = 60_000;
const POLL_MS = 2000;
const MOST_EVENT_CHARACTERS = 1_000_000;

/** One event of a transaction's stream. `complete` is the last. */
export type TxEvent =
  ({ readonly event: "state_change" } & StateChangeEvent) | ({ readonly event: "complete" } & CompleteEvent);

/** Nothing for a kind of event that a later bot may add. */
function eventOf(connection: Connection, { event, data }: EventSourceMessage): TxEvent | undefined {
  const change = event === "state_change" && parsed(stateChangeEvent, data);
  const end = event === "complete" && parsed(completeEvent, data);
  if (change === undefined || end === undefined) throw connection.unreadable();
  if (change) return { event: "state_change", ...change };
  return end ? { event: "complete", ...end } : undefined;
}

/** A new connection starts with the current state, which is passed over if it is the one that was given last. */
export async function* txEvents(connection: Connection, call: Call): AsyncGenerator<TxEvent, void> {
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
    let trouble = new AsteriaError("unreachable", `The bot at ${connection.url} keeps ending the stream.`);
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
      trouble = ownError(error);
    }
    if (trouble.code === "too-many-streams") throw trouble;
    await backOff(trouble, tries, call.signal);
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

/** By the stream or, if the bot has none to spare, by asking. */
export async function waitFor(client: TxRoutes, hash: string, options: WaitOptions): Promise<TxStatusAnswer> {
  const { until = "confirmed", onState, signal } = options;
  let last: TxState | undefined;
  const tell = (state: TxState): void => {
    if (state !== last) onState?.(state);
    last = state;
  };
  try {
    for await (const one of client.txEvents(hash, { until, signal })) {
      if (one.event === "state_change") tell(one.new_state);
      else {
        const { event, final_state, ...rest } = one;
        return { ...rest, state: final_state };
      }
    }
  } catch (error) {
    if (!hasCode(error, "too-many-streams")) throw error;
  }
  for (; ; await pause(POLL_MS, signal)) {
    const status = await patiently(() => client.txStatus(hash, { signal }), signal);
    tell(status.state);
    if ([until, "settled", "failed", "expired"].includes(status.state)) return status;
  }
}
