import type { ChannelMove, Destination } from "../platform-interface.js";

/** Where a message goes. A private chat's id is its user's; a group's is negative. */
export interface ChatAddress {
  readonly chatId: number;
  readonly topicId?: number;
  readonly replyToMessageId?: number;
}

export function isGroup({ chatId }: ChatAddress): boolean {
  return chatId < 0;
}

/** `-1001234567890`, or `-1001234567890:7` for a topic. These are stored, so the form must not change. */
export function channelIdOf({ chatId, topicId }: ChatAddress): string {
  return topicId === undefined ? `${chatId}` : `${chatId}:${topicId}`;
}

export function addressOf(to: Destination): ChatAddress | undefined {
  const [, chat, topic] = /^(-?\d+)(?::(\d+))?$/.exec("channelId" in to ? to.channelId : to.userId) ?? [];
  if (chat === undefined) return undefined;
  return { chatId: Number(chat), ...(topic !== undefined && { topicId: Number(topic) }) };
}

/** A group that has become a supergroup, or a deleted topic, hands over to a group's own chat. */
export function moveOf(from: ChatAddress, toChatId: number): ChannelMove {
  return { fromChannelId: channelIdOf(from), toChannelId: String(toChatId), toCommunityId: String(toChatId) };
}
