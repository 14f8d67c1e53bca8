// Naming another person in a command.
import type { Handle } from "../service/people/find-player-and-round.js";
import type { Account } from "../service/re-exported-types.js";
import { type Text, t } from "../text/formatted-text.js";
import { duration } from "./format-amounts-and-names.js";
import { quote } from "./help-and-input-errors.js";

export type PersonRefusal =
  { readonly refused: "nobody" | "several" } | { readonly refused: "bot" | "stranger"; readonly typed: string };

/** A handle that was seen this long ago may be someone else's by now. */
const DOUBTED_MS = 24 * 3_600_000;

function howToName(platform: string): Text {
  if (platform === "telegram")
    return t`Name them as in ${{ command: "tip @username 5" }}, or reply to their message with ${{ command: "tip 5" }}.`;
  return platform === "discord"
    ? t`Pick them in the option ${{ code: "person" }}.`
    : t`Give a player's name, as in ${{ command: "tip Bob 5" }}.`;
}

export function explainPerson(refusal: PersonRefusal, platform: string): Text {
  switch (refusal.refused) {
    case "nobody":
      return t`Who is it for? ${howToName(platform)}`;
    case "several":
      return t`A tip goes to one person at a time. ${howToName(platform)}`;
    case "bot":
      return t`${quote(refusal.typed)} is a bot or a channel, and has no wallet. A tip goes to a person.`;
    case "stranger":
      return platform === "telegram"
        ? t`The bot has not met ${quote(refusal.typed)}, and Telegram does not tell it who that is. Reply to their message with ${{ command: "tip 5" }}, or ask them to send the bot any command.`
        : t`Nobody called ${quote(refusal.typed)} has played here. They need to link a wallet first.`;
  }
}

export const WHICH_PERSON = t`That could mean more than one person. Who is it for?`;

export function personLabel({ name }: Account, handle: Handle | undefined, isRepliedTo: boolean): string {
  return `${isRepliedTo ? "Replied to: " : ""}${name}${handle ? ` (@${handle.name})` : ""}`;
}

/** Names are free to choose, so the handle is what tells a giver that they have the right person. */
export function knownAs({ name, seenMs }: Handle, nowMs: number): Text {
  const [handle, ageMs] = [{ user: `@${name}` }, nowMs - seenMs];
  return ageMs < DOUBTED_MS
    ? t`Their username is ${handle}.`
    : t`⚠️ Their username was ${handle} when the bot last saw them, ${duration(ageMs)} ago. It may have changed hands.`;
}
