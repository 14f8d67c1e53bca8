import type { FastifyInstance } from "fastify";
import { z } from "zod";
import { usageOf } from "../command-definition.js";
import type { Dispatcher } from "../dispatch/dispatcher.js";
import type { Attachment, Caller } from "../platform-interface.js";
import type { Playground } from "./platform.js";

const name = z.string().trim().min(1).max(64);

const chatSchema = z
  .object({
    user: name,
    channel: name,
    text: z.string().optional(),
    press: z.string().max(100).optional(),
    moderator: z.boolean().default(false),
    community: name.optional(),
    /** In base 64. */
    file: z.base64().optional(),
  })
  .refine(({ text, press }) => (text === undefined) !== (press === undefined), "Give either text or press");

/** Room for the largest board. */
const CHAT_BODY_BYTES = 6 * 1024 * 1024;

function attachmentOf(bytes: Uint8Array): Attachment {
  return { read: async (mostBytes) => (bytes.length > mostBytes ? "too-large" : bytes) };
}

/** The playground's side of the local listener. Anyone may speak as anyone here. */
export function playgroundRoutes(
  app: FastifyInstance,
  chat: Dispatcher,
  playground: Playground,
  roundIdIn: (channel: string) => string,
): void {
  app.post("/chat", { bodyLimit: CHAT_BODY_BYTES }, async ({ body }) => {
    const { user, channel, text = "", press, moderator, community, file } = chatSchema.parse(body);
    const caller: Caller = {
      platform: "playground",
      userId: user,
      displayName: user,
      channelId: channel,
      communityId: community ?? channel,
      isModerator: async () => moderator,
      attachment: file === undefined ? undefined : attachmentOf(Buffer.from(file, "base64")),
    };
    const reply = await (press === undefined ? chat.type(caller, text) : chat.press(caller, press));
    return { replies: [playground.reply(channel, reply)] };
  });

  app.get("/chat/:channel", ({ params }) => ({
    messages: playground.messages({ channelId: z.object({ channel: name }).parse(params).channel }),
  }));

  app.get("/inbox/:user", ({ params }) => ({
    messages: playground.messages({ userId: z.object({ user: name }).parse(params).user }),
  }));

  app.get("/feed", ({ query }) => {
    const { channel, user } = z.object({ channel: name, user: name }).parse(query);
    return playground.feed(channel, user, roundIdIn(channel));
  });

  app.get("/commands", () => ({ commands: chat.commands.map(usageOf) }));

  for (const ending of ["png", "gif"]) {
    app.get(`/pictures/:id.${ending}`, ({ params }, reply) => {
      const file = playground.picture(z.object({ id: z.coerce.number().int() }).parse(params).id);
      return file?.name.endsWith(ending) ? reply.type(file.contentType).send(file.data) : reply.callNotFound();
    });
  }
}
