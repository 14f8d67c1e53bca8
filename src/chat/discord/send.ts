import { createHash } from "node:crypto";
import { MessageFlags, type RateLimitData, type REST, Routes } from "discord.js";
import { z } from "zod";
import { type Part, sendParts } from "../adapter-helpers/send-message-parts.js";
import type { Message, Reply } from "../message.js";
import type { CommandSpec, Destination } from "../platform-interface.js";
import { rejectedElement } from "./errors.js";
import { type Payload, payload, toParts } from "./outgoing-message-payload.js";

const MAX_NONCE_CHARS = 25;
const DmChannel = z.object({ id: z.string() });

/** The "thinking" message that a deferred interaction shows. Who can see it cannot be changed. */
export interface Placeholder {
  readonly applicationId: string;
  readonly token: string;
  readonly ephemeral: boolean;
}

export interface Sender {
  reply(placeholder: Placeholder, reply: Reply): Promise<void>;
  post(to: Destination, message: Message, key: string): Promise<void>;
}

/** Posts hand a rate limit back to their caller, who can serve other channels meanwhile. Replies wait it out. */
export function isPostLimit({ route }: RateLimitData): boolean {
  return route.startsWith("/channels/") || route.startsWith("/users/");
}

export function createSender(rest: REST, specs: readonly CommandSpec[]): Sender {
  const dmChannelIds = new Map<string, string>();

  async function deliver(message: Message, request: (payload: Payload, index: number) => Promise<unknown>) {
    let sent = 0;
    const send = async (part: Part) => {
      await request(payload(part), sent);
      sent += 1;
    };
    await sendParts(toParts(message, specs), { fit: (part) => toParts(part, specs), send, rejectedElement });
  }

  async function dmChannelId(userId: string): Promise<string> {
    const id =
      dmChannelIds.get(userId) ??
      DmChannel.parse(await rest.post(Routes.userChannels(), { body: { recipient_id: userId } })).id;
    dmChannelIds.set(userId, id);
    return id;
  }

  return {
    async reply({ applicationId, token, ephemeral }, reply) {
      const original = Routes.webhookMessage(applicationId, token, "@original");
      const hidden = ephemeral || reply.private || reply.standIn !== undefined;
      const abandoned = hidden && !ephemeral;
      // While the placeholder stands, a follow-up fills it in public. So if this fails, nothing may be sent.
      if (abandoned) await rest.delete(original, { auth: false });
      await deliver(reply, ({ body, files }, index) => {
        if (index === 0 && !abandoned) return rest.patch(original, { body, files, auth: false });
        const flags = hidden ? body.flags | MessageFlags.Ephemeral : body.flags;
        return rest.post(Routes.webhook(applicationId, token), { body: { ...body, flags }, files, auth: false });
      });
    },

    async post(to, message, key) {
      const route = Routes.channelMessages("channelId" in to ? to.channelId : await dmChannelId(to.userId));
      await deliver(message, ({ body, files }, index) =>
        rest.post(route, { body: { ...body, nonce: nonce(key, index), enforce_nonce: true }, files }),
      );
    },
  };
}

/** Each part needs a nonce of its own, or Discord would take it for a repeat of the first. */
function nonce(key: string, index: number): string {
  if (index === 0) return key;
  return createHash("sha256").update(`${index} ${key}`).digest("base64url").slice(0, MAX_NONCE_CHARS);
}
