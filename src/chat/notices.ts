import type { Logger } from "pino";
import type { Game } from "../service/game.js";
import type { Notice } from "../service/vocabulary.js";
import {
  admitted,
  confirmed,
  entered,
  handedOver,
  joinAnswered,
  joinAsked,
  lost,
  rolledBack,
  VIEW_TRANSACTION,
} from "../words/notices.js";
import { roundCard } from "../words/rounds.js";
import { explorerUrl, LABELS } from "../words/signing.js";
import { joinStep, lineFor, STEPS } from "../words/steps.js";
import { type Answer, offer, offerAnyone, toMessage } from "./answer.js";
import type { Image, Message } from "./message.js";
import { joinOffers } from "./presses.js";
import { milestonePost } from "./round-notices.js";

/** The news matters more than its picture, so one that fails is logged and left out. */
export function drawn(picture: Promise<Image>, log: Logger): Promise<Image | undefined> {
  return picture.catch((error: unknown) => {
    log.error({ err: error }, "The board could not be drawn");
    return undefined;
  });
}

async function answerFor(game: Game, notice: Extract<Notice, { roundId: string }>, log: Logger): Promise<Answer> {
  const round = game.rounds.get(notice.roundId);
  const { nowMs } = game.clock;

  switch (notice.type) {
    case "confirmed": {
      const { event, pilotName, txHash } = notice;
      const url = explorerUrl(game.network.name, txHash);
      return {
        text: confirmed(event, pilotName, nowMs),
        image: await drawn(game.pictures.ofEvent(round, event), log),
        offers: [offerAnyone(STEPS.status), ...(url ? [{ label: VIEW_TRANSACTION, url }] : [])],
      };
    }
    case "rolled-back":
      return { text: rolledBack(notice.event, notice.pilotName) };
    case "lost": {
      const { accountId, action, failure, redraftId } = notice;
      return {
        text: lost(game.identities.account(accountId), action, failure),
        offers: [
          redraftId === undefined
            ? offer(STEPS.retry(lineFor(action)))
            : { label: LABELS.signAgain, press: { type: "show-link", subject: { kind: "intent", id: redraftId } } },
        ],
      };
    }
    case "handed-over":
      return { text: handedOver(notice.ship, notice.pilotName) };
    case "entered":
      return { text: entered(game.identities.account(notice.accountId), round.manifest.name, notice.isIn) };
    case "admitted": {
      const pilots = notice.ships.map((ship) => ({ ship, name: game.players.pilotName(round, ship) }));
      const text = admitted(pilots, round.manifest.name, notice.isUndone);
      return notice.isUndone
        ? { text }
        : { text, image: await drawn(game.pictures.ofBoard(round), log), offers: [offerAnyone(STEPS.status)] };
    }
    case "card":
      return {
        text: roundCard(round, game.rounds.board(round), notice.words, nowMs),
        image: await drawn(game.pictures.ofBoard(round), log),
        offers: [...(nowMs < round.terms.endMs ? [joinStep(round.terms)] : []), STEPS.rules].map(offerAnyone),
      };
    case "milestone": {
      const { text, steps, hasPicture } = milestonePost(game, round, notice.milestone);
      return {
        text,
        image: hasPicture ? await drawn(game.pictures.ofBoard(round), log) : undefined,
        offers: steps.map(offerAnyone),
      };
    }
  }
}

/** Puts a notice into words, with the board as it stands now. Nothing if its round was given up before it began. */
export async function messageFor(game: Game, notice: Notice, log: Logger): Promise<Message | undefined> {
  if (notice.type === "join-answered") return { text: joinAnswered(notice.yes), buttons: [] };
  if (notice.type === "join-asked") {
    const asker = game.identities.account(notice.accountId);
    return toMessage(game, notice.ownerId, { text: joinAsked(asker), offers: joinOffers(asker) });
  }
  if (!game.rounds.find(notice.roundId)) return undefined;
  const answer = await answerFor(game, notice, log);
  return toMessage(game, notice.type === "lost" ? notice.accountId : undefined, { ...answer, roundId: notice.roundId });
}
