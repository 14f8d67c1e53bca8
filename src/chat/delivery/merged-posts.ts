// Which waiting notices share a post, and what that post says.

import type { Logger } from "pino";
import type { Game } from "../../service/game-service-interfaces.js";
import type { Notice, QueuedNotice } from "../../service/re-exported-types.js";
import { lines, type Text } from "../../text/formatted-text.js";
import { BUTTONS } from "../../words/buttons.js";
import { allConfirmed, allRolledBack, entered } from "../../words/notices.js";
import { offerAnyone, toMessage } from "../answer.js";
import type { Message } from "../message.js";
import { messageFor, pictureOrNothing } from "../notices/notice-to-message.js";

/** More lines than either platform takes in one message. */
const MOST_LINES = 100;

type Routine = Extract<Notice, { type: "confirmed" | "rolled-back" | "entered" }>;

/** The notices of one post, oldest first. */
export type MergedPost = readonly [QueuedNotice, ...QueuedNotice[]];

function isRoutine(notice: Notice): notice is Routine {
  if (notice.type === "confirmed" || notice.type === "rolled-back") return notice.event.type !== "mine";
  return notice.type === "entered";
}

/** The notices are of one type and one round. */
function textOf(game: Game, first: Routine, merged: MergedPost): Text {
  const notices = merged.map(({ notice }) => notice).filter(isRoutine);
  const events = notices.filter((notice) => notice.type !== "entered");
  if (first.type === "confirmed") return allConfirmed(events, game.clock.nowMs);
  if (first.type === "rolled-back") return allRolledBack(events);
  const { name } = game.rounds.get(first.roundId).manifest;
  const entries = notices.filter((notice) => notice.type === "entered");
  return lines(...entries.map(({ accountId, isIn }) => entered(game.wallets.account(accountId), name, isIn)));
}

/**
 * The notices that go out with a recipient's oldest: those of its round and type that follow it, while they fit. It
 * stops at the round's first notice of another type, to keep the order. The choice is stored, and the same
 * on every try, because a platform may drop a repeat by its key without reading it.
 */
export function mergeWithFollowing(game: Game, head: QueuedNotice, fits: (text: Text) => boolean): MergedPost {
  const { notice: first } = head;
  if (!isRoutine(first) || !game.rounds.find(first.roundId)) return [head];
  if (head.isSealed) return [head, ...game.outbox.sealedWith(head)];

  const behind = game.outbox.behind(head, first.roundId, MOST_LINES);
  const other = behind.findIndex(
    ({ isSealed, notice }) => isSealed || notice.type !== first.type || !isRoutine(notice),
  );
  const withNext = (count: number): MergedPost => [head, ...behind.slice(0, count)];
  // Usually they all fit. If not, a binary search finds how many do.
  let [fitting, tooMany] = [0, (other < 0 ? behind.length : other) + 1];
  for (let count = tooMany - 1; count > fitting; count = Math.floor((fitting + tooMany) / 2)) {
    if (fits(textOf(game, first, withNext(count)))) fitting = count;
    else tooMany = count;
  }
  const merged = withNext(fitting);
  game.outbox.seal(head, merged);
  return merged;
}

/** Nothing if the round was given up before it began. */
export async function messageForMerged(game: Game, merged: MergedPost, log: Logger): Promise<Message | undefined> {
  const [{ notice: first }] = merged;
  if (merged.length === 1 || !isRoutine(first)) return messageFor(game, first, log);
  const text = textOf(game, first, merged);
  if (first.type !== "confirmed") return { text, buttons: [] };
  const { roundId } = first;
  const image = await pictureOrNothing(game.pictures.ofBoard(game.rounds.get(roundId), { isPost: true }), log);
  return toMessage(game, undefined, { text, image, offers: [BUTTONS.next, BUTTONS.status].map(offerAnyone), roundId });
}
