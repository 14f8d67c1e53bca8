import type { Action } from "../../game/action.js";
import type { Game } from "../../service/game.js";
import type { Account, Notice } from "../../service/stored-types.js";
import type { Text } from "../../text/text.js";
import { knownAs } from "../../words/people.js";
import { tipPost } from "../../words/transfers.js";
import type { Message } from "../message.js";

/** Whom the deed tips, if it is a tip. */
export function tippedBy(game: Game, action: Action): Account | undefined {
  const id = action.type === "transfer" ? action.tippedId : undefined;
  return id === undefined ? undefined : game.wallets.account(id);
}

/** The handle of whom the deed tips, if they have one. */
export function handleNotes(game: Game, action: Action): Text[] {
  const tipped = tippedBy(game, action);
  const handle = tipped && game.players.handleOf(tipped);
  return handle ? [knownAs(handle, game.wallMs())] : [];
}

/** It has no link to an explorer, which would tell the channel whose address is whose. */
export function tipMessage(game: Game, { intentId, isUndone }: Extract<Notice, { type: "tip" }>): Message | undefined {
  const intent = game.drafts.find(intentId);
  const tipped = intent && tippedBy(game, intent.action);
  if (intent?.action.type !== "transfer" || !tipped) return undefined;
  return { text: tipPost(game.drafts.playerOf(intent).account, tipped, intent.action, isUndone), buttons: [] };
}
