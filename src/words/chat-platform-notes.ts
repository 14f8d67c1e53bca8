import { type Text, t } from "../text/formatted-text.js";

/** Telegram hides who is behind an anonymous admin or a channel, and a ship or a round needs an owner. */
export const anonymousSender: Text = t`You are writing as a group or channel, so I cannot tell who you are. Switch to your own account (or turn off "Remain anonymous") and send that again.`;

/** Heads an answer to a button in a group, where nothing else shows who pressed it. */
export function addressedTo(displayName: string): Text {
  return t`For ${{ user: displayName }}:`;
}

/** Stands where a picture would be, in a channel that does not let the bot send one. */
export function pictureWithheld(alt: string): Text {
  return t`(I may not post pictures here. This one shows: ${{ user: alt }})`;
}
