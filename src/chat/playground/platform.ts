import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { StoredMessage, TranscriptTable } from "../../service/re-exported-types.js";
import { plain } from "../../text/formatted-text.js";
import type { PlaygroundFeed, PlaygroundMessage } from "../../web/signing-and-playground-protocol.js";
import { fileOf, type Image, type ImageFile, type Message, type Reply } from "../message.js";
import type { Destination, Platform } from "../platform-interface.js";

const text = z.string();
const storedSchema = z.object({
  spans: z.array(
    z.union([
      text,
      z.object({ bold: text }),
      z.object({ code: text }),
      z.object({ user: text }),
      z.object({ command: text }),
      z.object({ atMs: z.number() }),
    ]),
  ),
  imageAlt: text.optional(),
  isAnimated: z.boolean().optional(),
  buttons: z.array(z.union([z.object({ label: text, id: text }), z.object({ label: text, url: text })])),
});

/** Holds the pictures of private replies, whose words and links are never stored. */
const PRIVATE_PICTURES = "pictures";
/** Holds one random text, which tells this store from any other that was served at the same address. */
const STORE_ID = "store id";

const addressOf = (to: Destination): string => ("channelId" in to ? `channel ${to.channelId}` : `user ${to.userId}`);

const imageOf = (bytes: Buffer): Image =>
  bytes.toString("latin1", 0, 3) === "GIF" ? { gif: bytes, alt: "" } : { png: bytes, alt: "" };

/** The chat that lives in the bot itself. Its posts are kept in the store, where the page reads them. */
export class Playground implements Platform {
  readonly name = "playground";
  #storeId: string | undefined;

  constructor(
    private readonly transcripts: TranscriptTable,
    private readonly baseUrl: string,
    private readonly wallMs: () => number,
  ) {}

  /** It has no connection to open or close: the local listener serves it. */
  async start(): Promise<void> {}

  async stop(): Promise<void> {}

  async post(to: Destination, message: Message, key: string): Promise<void> {
    this.#store(to, message, key);
  }

  /** A public reply also joins the channel's messages. */
  reply(channelId: string, reply: Reply): PlaygroundMessage {
    if (!reply.private) return this.#shown(this.#store({ channelId }, reply, undefined), false);
    const { text: spans, image, buttons } = reply;
    const picture = image && this.transcripts.add(PRIVATE_PICTURES, undefined, "{}", fileOf(image).data, this.wallMs());
    const imageUrl = picture && this.#imageUrl(picture, "gif" in image);
    return {
      sentAtMs: this.wallMs(),
      text: plain(spans),
      spans,
      private: true,
      imageUrl,
      imageAlt: image?.alt,
      buttons,
    };
  }

  messages(to: Destination): PlaygroundMessage[] {
    return this.transcripts.list(addressOf(to)).map((stored) => this.#shown(stored, "userId" in to));
  }

  feed(channelId: string, userId: string, roundId: string): PlaygroundFeed {
    const nowMs = this.wallMs();
    this.#storeId ??= this.transcripts.add(STORE_ID, STORE_ID, randomUUID(), undefined, nowMs).json;
    const messages = [...this.messages({ channelId }), ...this.messages({ userId })];
    return {
      storeId: this.#storeId,
      roundId,
      nowMs,
      messages: messages.sort((one, other) => one.sentAtMs - other.sentAtMs),
    };
  }

  picture(id: number): ImageFile | undefined {
    const bytes = this.transcripts.picture(id);
    return bytes && fileOf(imageOf(bytes));
  }

  #store(to: Destination, { text: spans, image, buttons }: Message, key: string | undefined): StoredMessage {
    const json = JSON.stringify({ spans, imageAlt: image?.alt, isAnimated: image && "gif" in image, buttons });
    return this.transcripts.add(addressOf(to), key, json, image && fileOf(image).data, this.wallMs());
  }

  #shown(stored: StoredMessage, isPrivate: boolean): PlaygroundMessage {
    const { isAnimated = false, ...message } = storedSchema.parse(JSON.parse(stored.json));
    const imageUrl = stored.hasPicture ? this.#imageUrl(stored, isAnimated) : undefined;
    return {
      id: stored.id,
      sentAtMs: stored.createdMs,
      text: plain(message.spans),
      private: isPrivate,
      imageUrl,
      ...message,
    };
  }

  #imageUrl({ id }: StoredMessage, isAnimated: boolean): string {
    return `${this.baseUrl}/pictures/${id}.${isAnimated ? "gif" : "png"}`;
  }
}
