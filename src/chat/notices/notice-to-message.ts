import type { Logger } from "pino";
import { cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Notice } from "../../service/re-exported-types.js";
import { ADVENTURE } from "../../words/adventure.js";
import { BUTTONS, joinButton } from "../../words/buttons.js";
import * as words from "../../words/notices.js";
import { roundCard } from "../../words/rounds.js";
import { explorerUrl, LABELS } from "../../words/signing.js";
import { type Answer, offer, offerAnyone, offerMap, toMessage } from "../answer.js";
import { joinOffers } from "../dispatch/button-presses.js";
import type { Image, Message } from "../message.js";
import { stoppedRouteAnswer, switchAnswer } from "./autopilot.js";
import { milestonePost } from "./milestones.js";
import { reminderAnswer } from "./reminders.js";

type NoticeWith<Fields> = Extract<Notice, Fields>;

/** A post matters more than its picture, so a picture that fails is logged and left out. */
export function pictureOrNothing(picture: Promise<Image | undefined>, log: Logger): Promise<Image | undefined> {
  return picture.catch((error: unknown) => {
    log.error({ err: error }, "The board could not be drawn");
    return undefined;
  });
}

function lossAnswer(game: Game, { accountId, action, failure, redraftId }: NoticeWith<{ type: "lost" }>): Answer {
  const kind = game.kinds.of(action);
  return {
    text: words.lost(game.wallets.account(accountId), kind.title(action), failure),
    offers: [
      redraftId === undefined
        ? offer(kind.retry(action, game.clock.nowMs))
        : { label: LABELS.signAgain, press: { type: "show-link", subject: { kind: "intent", id: redraftId } } },
    ],
  };
}

function outcomeMessage(game: Game, { intentId, isUndone }: NoticeWith<{ intentId: number }>): Message | undefined {
  const intent = game.drafts.find(intentId);
  const post = intent && game.kinds.of(intent.action).post?.(intent, isUndone);
  if (!post) return undefined;
  const offers = post.buttons?.map((button) => (button.anyone ? offerAnyone(button) : offer(button)));
  return toMessage(game, intent.accountId, { text: post.text, offers, roundId: post.roundId });
}

async function answerFor(
  game: Game,
  notice: NoticeWith<{ roundId: string }>,
  log: Logger,
): Promise<Answer | undefined> {
  const round = game.rounds.get(notice.roundId);
  const { nowMs } = game.clock;
  const boardPicture = (): Promise<Image | undefined> =>
    pictureOrNothing(game.pictures.ofBoard(round, { isPost: true }), log);

  switch (notice.type) {
    case "confirmed": {
      const { event, pilotName, txHash } = notice;
      const couldBeFlown =
        event.type === "create" &&
        !game.autopilotAccess.unavailable(round) &&
        !cockpitOf(game.rounds.board(round), event.ship);
      const url = explorerUrl(game.network.name, txHash);
      return {
        text: words.confirmed(event, pilotName, nowMs),
        image: await pictureOrNothing(game.pictures.ofEvent(round, event), log),
        offers: [
          ...(event.type === "mine" || event.type === "quit" ? [] : [offerAnyone(BUTTONS.next)]),
          offerAnyone(BUTTONS.status),
          ...(couldBeFlown ? [offerAnyone(BUTTONS.autopilot)] : []),
          ...(url ? [{ label: words.VIEW_TRANSACTION, url }] : []),
        ],
      };
    }
    case "rolled-back":
      return { text: words.rolledBack(notice.event, notice.pilotName) };
    case "reminder":
      return reminderAnswer(game, round, notice);
    case "autopilot":
      return switchAnswer(game, notice);
    case "halted":
      return stoppedRouteAnswer(game, round, notice);
    case "handed-over":
      return { text: words.handedOver(notice.ship, notice.pilotName) };
    case "entered":
      return { text: words.entered(game.wallets.account(notice.accountId), round.manifest.name, notice.isIn) };
    case "admitted": {
      const pilots = notice.ships.map((ship) => ({ ship, name: game.players.pilotName(round, ship) }));
      const text = words.admitted(pilots, round.manifest.name, notice.isUndone);
      if (notice.isUndone) return { text };
      return { text, image: await boardPicture(), offers: [BUTTONS.next, BUTTONS.status].map(offerAnyone) };
    }
    case "card":
      return {
        text: roundCard(round, game.rounds.board(round), notice.words, game.autopilotAccess.unavailable(round), nowMs),
        image: await boardPicture(),
        offers: [...(nowMs < round.terms.endMs ? [joinButton(round.terms), ADVENTURE.show] : []), BUTTONS.rules]
          .map(offerAnyone)
          .concat(offerMap(game, round.id)),
      };
    case "milestone": {
      const { text, buttons, hasPicture } = milestonePost(game, round, notice.milestone);
      const replay = notice.milestone === "results" ? await pictureOrNothing(replayFor(game, round), log) : undefined;
      const image = replay ?? (hasPicture ? await boardPicture() : undefined);
      return { text, image, offers: buttons.map(offerAnyone) };
    }
  }
}

/** Puts a notice into words, with the board as it stands now. Nothing if there is nothing left to say. */
export async function messageFor(game: Game, notice: Notice, log: Logger): Promise<Message | undefined> {
  if (notice.type === "join-answered") return { text: words.joinAnswered(notice.yes), buttons: [] };
  if (notice.type === "join-asked") {
    const asker = game.wallets.account(notice.accountId);
    return toMessage(game, notice.ownerId, { text: words.joinAsked(asker), offers: joinOffers(asker) });
  }
  if ("intentId" in notice) return outcomeMessage(game, notice);
  const { roundId } = notice;
  if (roundId !== undefined && !game.rounds.find(roundId)) return undefined;
  const answer = notice.type === "lost" ? lossAnswer(game, notice) : await answerFor(game, notice, log);
  const ownerId = "accountId" in notice ? notice.accountId : undefined;
  return answer && toMessage(game, ownerId, { ...answer, roundId });
}

/**
 * The whole round as an animation, for the bot's own posts: it is never held back by the rate limit on replays. Nothing
 * if no ship has acted.
 */
export async function replayFor(game: Game, round: Round): Promise<Image | undefined> {
  const replay = await game.pictures.replayOf(round, { isUrgent: true });
  return replay && { gif: replay.gif, alt: replay.alt };
}
