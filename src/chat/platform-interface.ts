import type { Logger } from "pino";
import type { Text } from "../text/formatted-text.js";
import type { Message, Reply } from "./message.js";

export type PlatformName = "discord" | "telegram" | "playground";

/** Someone whom a command points at, on the caller's platform. */
export interface Person {
  readonly userId: string;
  readonly displayName: string;
  readonly handle?: string | undefined;
  /** Also a channel, or a group that writes as itself. */
  readonly isBot: boolean;
}

/** Stands in a command's text for one of the caller's `people`. */
export const mentionOf = (userId: string): string => `<@${userId}>`;

/** Who is speaking, and where. */
export interface Caller {
  readonly platform: PlatformName;
  readonly userId: string;
  /** As the platform gives it. Untrusted. */
  readonly displayName: string;
  /** What others can type after an `@` to mean this user, where the platform does not resolve that itself. */
  readonly handle?: string | undefined;
  /** Whatever the adapter needs to post here again, such as a Telegram chat and topic. Opaque to everything else. */
  readonly channelId: string;
  /** The Discord server or Telegram group that the channel is part of. Absent in a private chat. */
  readonly communityId?: string;
  /** Whether the platform lets this user run the community's rounds. Asked only for moderators' commands. */
  isModerator(): Promise<boolean>;
  /** A file that came with the command. */
  readonly attachment?: Attachment | undefined;
  /** Those whom the platform has picked out in the command. Each stands there as `mentionOf` their id. */
  readonly people?: readonly Person[];
  /** Who wrote the message that the command replies to. */
  readonly repliedTo?: Person | undefined;
}

export interface Attachment {
  /** Downloads it, and gives up as soon as it is larger than allowed. */
  read(mostBytes: number): Promise<Uint8Array | "too-large" | "unreachable">;
}

export type OptionSpec = {
  readonly name: string;
  readonly description: string;
  readonly required?: boolean | undefined;
  /** What `Chat.suggest` offers while it is being typed. The options `x` and `y` are the two halves of a cell. */
  readonly suggests?: "destination" | "start" | "round" | "ship";
} & (
  | { readonly kind: "integer"; readonly min: number; readonly max: number }
  /** With `isPerson` it names someone, by the platform's own picker if there is one. */
  | { readonly kind: "text"; readonly choices?: readonly string[]; readonly isPerson?: boolean }
  /** Arrives as the caller's attachment. */
  | { readonly kind: "file" }
);

/** What a platform needs to know to list a command. */
export interface CommandSpec {
  /** `board`, or `move` in the group `ship`. */
  readonly name: string;
  readonly group?: { readonly name: string; readonly description: string; readonly forModerators?: boolean };
  readonly description: string;
  readonly options: readonly OptionSpec[];
  /** Private unless it says otherwise. It is known before the command runs, because Discord must be told first. */
  readonly audience?: "private" | "public";
}

/** A value that an option could take. It is a number for an integer option. */
export interface Suggestion {
  readonly label: string;
  readonly value: string | number;
}

/** The bot as a platform's adapter sees it. Its methods never reject: an error comes back as a reply. */
export interface Chat {
  readonly commands: readonly CommandSpec[];
  /** A line as typed, such as `/ship move 5 -2`, with any `@botname` already removed. */
  type(caller: Caller, line: string): Promise<Reply>;
  /** A command that the platform has already split, such as `ship move` with `{x: "5", y: "-2"}`. */
  run(caller: Caller, path: string, options: Readonly<Record<string, string>>): Promise<Reply>;
  /** Values for the option that is being typed, the best first. It asks no service, and so answers at once. */
  suggest(caller: Caller, path: string, option: string, options: Readonly<Record<string, string>>): Suggestion[];
  press(caller: Caller, buttonId: string): Promise<Reply>;
  /** Gives the reply behind a stand-in's `reveal`, and takes no other id. Call it only where nobody else can read. */
  reveal(caller: Caller, revealId: string): Promise<Reply>;
}

export type Destination = { readonly channelId: string } | { readonly userId: string };

/**
 * The platform said no. `lasts` is "for-good" when the channel is deleted or the bot is kicked or blocked,
 * "until-allowed" when it lacks a permission, and "this-message" when the message itself may be the cause.
 */
export class DeliveryRefused extends Error {
  override readonly name = "DeliveryRefused";

  constructor(
    message: string,
    readonly lasts: "for-good" | "until-allowed" | "this-message" = "this-message",
  ) {
    super(message);
  }
}

/** A channel that no longer exists, and the one that replaces it. */
export interface ChannelMove {
  readonly fromChannelId: string;
  readonly toChannelId: string;
  readonly toCommunityId: string;
}

/** The message was not sent, and belongs at another address. */
export class DeliveryMoved extends Error {
  override readonly name = "DeliveryMoved";

  constructor(readonly move: ChannelMove) {
    super(`moved to ${move.toChannelId}`);
  }
}

/** The platform asked for a pause before the next message to this destination. */
export class DeliveryDelayed extends Error {
  override readonly name = "DeliveryDelayed";

  constructor(readonly retryAfterMs: number) {
    super(`asked to wait ${retryAfterMs} ms`);
  }
}

/** At most `most` messages in any `perMs`, counted over all the destinations with the same scope. */
export interface Rate {
  readonly scope: string;
  readonly most: number;
  readonly perMs: number;
}

export interface Limits {
  /** The first is the one that a `DeliveryDelayed` pauses. */
  rates(to: Destination): readonly Rate[];
  /** Whether the text goes in one message together with a picture. */
  fits(text: Text): boolean;
}

/** What the outbox worker passes with a post. */
export interface PostContext {
  readonly communityId: string | undefined;
  /** For a platform that can resume a post: call it before each message but the first. May throw `DeliveryDelayed`. */
  takeTurn(): void;
}

/** Is told of events that affect delivery but happen outside `post`. Its methods never throw. */
export interface DeliveryListener {
  moved(move: ChannelMove): void;
  /** The answer to a command has used some of these rates. */
  answered(rates: readonly Rate[]): void;
}

/** What an adapter needs to connect to its platform. */
export interface AdapterOptions {
  readonly token: string;
  /** The platform's own by default. Discord's ends in `/api`. */
  readonly apiUrl?: string | undefined;
  readonly chat: Chat;
  readonly log: Logger;
}

/** A front end. Each lives in a folder of its own beside this file. */
export interface Platform {
  readonly name: PlatformName;
  /** Without them, posts are neither paced nor merged. */
  readonly limits?: Limits;
  /** Resolves once commands are being served. Rejects with a message that names the setting to fix. */
  start(): Promise<void>;
  /** Does not wait long for a request that hangs. */
  stop(): Promise<void>;
  /**
   * Sends a message that answers no command. `key` (at most 25 characters) is the same on every try of one message.
   * Any error but `DeliveryRefused` is tried again later.
   */
  post(to: Destination, message: Message, key: string, context?: PostContext): Promise<void>;
  /** Sets the only listener. It is also told of the moves that happened before it was set. */
  setListener?(listener: DeliveryListener): void;
}
