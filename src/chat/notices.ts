import type { Logger } from "pino";
import type { Game } from "../service/game.js";
import type { Notice } from "../service/vocabulary.js";
import { confirmed, joinAnswered, joinAsked, lost, rolledBack, VIEW_TRANSACTION } from "../words/notices.js";
import { explorerUrl } from "../words/signing.js";
import { lineFor, STEPS } from "../words/steps.js";
import { offer, offerAnyone, toMessage } from "./answer.js";
import type { Message } from "./message.js";
import { joinOffers } from "./presses.js";

/** Puts a notice into words, with the board as it stands now. */
export async function messageFor(game: Game, notice: Notice, log: Logger): Promise<Message> {
  switch (notice.type) {
    case "confirmed": {
      const { event, pilotName, txHash } = notice;
      // The news matters more than its picture.
      const image = await game.pictures.ofEvent(game.rounds.get(notice.roundId), event).catch((error: unknown) => {
        log.error({ err: error }, "The board could not be drawn");
        return undefined;
      });
      const url = explorerUrl(game.network.name, txHash);
      const offers = [offerAnyone(STEPS.status), ...(url ? [{ label: VIEW_TRANSACTION, url }] : [])];
      return toMessage(game, undefined, { text: confirmed(event, pilotName, game.clock.nowMs), image, offers });
    }
    case "rolled-back":
      return { text: rolledBack(notice.event, notice.pilotName), buttons: [] };
    case "lost": {
      const { accountId, action, failure } = notice;
      const text = lost(game.identities.account(accountId), action, failure);
      return toMessage(game, accountId, { text, offers: [offer(STEPS.retry(lineFor(action)))] });
    }
    case "join-asked": {
      const asker = game.identities.account(notice.accountId);
      return toMessage(game, notice.ownerId, { text: joinAsked(asker), offers: joinOffers(asker) });
    }
    case "join-answered":
      return { text: joinAnswered(notice.yes), buttons: [] };
  }
}
