import type { Logger } from "pino";
import { cockpitOf } from "../../game/autopilot.js";
import type { Game } from "../../service/game.js";
import type { Notice } from "../../service/stored-types.js";
import { ADVENTURE } from "../../words/adventure.js";
import { BUTTONS, joinButton, retryOf } from "../../words/buttons.js";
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
} from "../../words/notices.js";
import { roundCard } from "../../words/rounds.js";
import { explorerUrl, LABELS } from "../../words/signing.js";
import { type Answer, offer, offerAnyone, offerMap, toMessage } from "../answer.js";
import { strideMessage } from "../answers/adventure.js";
import { tipMessage, tippedBy } from "../answers/tips.js";
import { joinOffers } from "../dispatch/presses.js";
import type { Image, Message } from "../message.js";
import { stoppedRouteAnswer, switchAnswer } from "./autopilot.js";
import { milestonePost } from "./milestones.js";
import { reminderAnswer } from "./reminders.js";
import { replayFor } from "./replay.js";

/** The news matters more than its picture, so one that fails is logged and left out. */
export function drawn(picture: Promise<Image | undefined>, log: Logger): Promise<Image | undefined> {
  return picture.catch((error: unknown) => {
    log.error({ err: error }, "The board could not be drawn");
    return undefined;
  });
}

function lossAnswer(game: Game, { accountId, action, failure, redraftId }: Extract<Notice, { type: "lost" }>): Answer {
  return {
    text: lost(game.wallets.account(accountId), action, failure, tippedBy(game, action)),
    offers: [
      redraftId === undefined
        ? offer(retryOf(action, game.clock.nowMs))
        : { label: LABELS.signAgain, press: { type: "show-link", subject: { kind: "intent", id: redraftId } } },
    ],
  };
}

async function answerFor(
  game: Game,
  notice: Extract<Notice, { roundId: string }>,
  log: Logger,
): Promise<Answer | undefined> {
  const round = game.rounds.get(notice.roundId);
  const { nowMs } = game.clock;

  switch (notice.type) {
    case "confirmed": {
      const { event, pilotName, txHash } = notice;
      const couldBeFlown =
        event.type === "create" &&
        !game.autopilotAccess.unavailable(round) &&
        !cockpitOf(game.rounds.board(round), event.ship);
      const url = explorerUrl(game.network.name, txHash);
      return {
        text: confirmed(event, pilotName, nowMs),
        image: await drawn(game.pictures.ofEvent(round, event), log),
        offers: [
          ...(event.type === "mine" || event.type === "quit" ? [] : [offerAnyone(BUTTONS.next)]),
          offerAnyone(BUTTONS.status),
          ...(couldBeFlown ? [offerAnyone(BUTTONS.autopilot)] : []),
          ...(url ? [{ label: VIEW_TRANSACTION, url }] : []),
        ],
      };
    }
    case "rolled-back":
      return { text: rolledBack(notice.event, notice.pilotName) };
    case "reminder":
      return reminderAnswer(game, round, notice);
    case "autopilot":
      return switchAnswer(game, notice);
    case "halted":
      return stoppedRouteAnswer(game, round, notice);
    case "handed-over":
      return { text: handedOver(notice.ship, notice.pilotName) };
    case "entered":
      return { text: entered(game.wallets.account(notice.accountId), round.manifest.name, notice.isIn) };
    case "admitted": {
      const pilots = notice.ships.map((ship) => ({ ship, name: game.players.pilotName(round, ship) }));
      const text = admitted(pilots, round.manifest.name, notice.isUndone);
      return notice.isUndone
        ? { text }
        : {
            text,
            image: await drawn(game.pictures.ofBoard(round, { isPost: true }), log),
            offers: [BUTTONS.next, BUTTONS.status].map(offerAnyone),
          };
    }
    case "card":
      return {
        text: roundCard(round, game.rounds.board(round), notice.words, game.autopilotAccess.unavailable(round), nowMs),
        image: await drawn(game.pictures.ofBoard(round, { isPost: true }), log),
        offers: [...(nowMs < round.terms.endMs ? [joinButton(round.terms), ADVENTURE.show] : []), BUTTONS.rules]
          .map(offerAnyone)
          .concat(offerMap(game, round.id)),
      };
    case "milestone": {
      const { text, steps, hasPicture } = milestonePost(game, round, notice.milestone);
      const replay = notice.milestone === "results" ? await drawn(replayFor(game, round), log) : undefined;
      return {
        text,
        image: replay ?? (hasPicture ? await drawn(game.pictures.ofBoard(round, { isPost: true }), log) : undefined),
        offers: steps.map(offerAnyone),
      };
    }
  }
}

/** Puts a notice into words, with the board as it stands now. Nothing if there is nothing left to say. */
export async function messageFor(game: Game, notice: Notice, log: Logger): Promise<Message | undefined> {
  if (notice.type === "join-answered") return { text: joinAnswered(notice.yes), buttons: [] };
  if (notice.type === "join-asked") {
    const asker = game.wallets.account(notice.accountId);
    return toMessage(game, notice.ownerId, { text: joinAsked(asker), offers: joinOffers(asker) });
  }
  if (notice.type === "stride") return strideMessage(game, notice);
  if (notice.type === "tip") return tipMessage(game, notice);
  const { roundId } = notice;
  if (roundId !== undefined && !game.rounds.find(roundId)) return undefined;
  const answer = notice.type === "lost" ? lossAnswer(game, notice) : await answerFor(game, notice, log);
  const ownerId = "accountId" in notice ? notice.accountId : undefined;
  return answer && toMessage(game, ownerId, { ...answer, roundId });
}
