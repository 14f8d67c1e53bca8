import type { CommandButton } from "../service/core/command-button.js";
import type { Player } from "../service/core/player.js";
import type { Round } from "../service/core/round-views.js";
import type { Game } from "../service/game-service-interfaces.js";
import type { Press, Subject } from "../service/re-exported-types.js";
import { lines, type Text } from "../text/formatted-text.js";
import { LIVE_MAP } from "../words/buttons.js";
import { outOfDate } from "../words/notices.js";
import { LABELS } from "../words/signing.js";
import type { Button, Image, Message, Reply } from "./message.js";

/** A button that has no id yet. Only the person who is answered may press it, unless `anyone` is set. */
export type Offer =
  | { readonly label: string; readonly press: Press; readonly anyone?: boolean }
  | { readonly label: string; readonly url: string }
  /** A fresh signing link, which is stored in the same write as the buttons. */
  | { readonly label: string; readonly signs: Subject };

export interface AnswerBody {
  readonly text: Text;
  readonly image?: Image | undefined;
  readonly offers?: readonly Offer[];
}

/** What a command or a button says back. */
export interface Answer extends AnswerBody {
  /** The round that its commands mean, whatever the channel follows by the time that they are pressed. */
  readonly roundId?: string | undefined;
  /** Only for the person who asked, though the command is public: for example, an input error. */
  readonly isPrivate?: boolean;
  /** Marks the answer as secret, and says what others may see in its place. */
  readonly standIn?: AnswerBody & { readonly reveal: { readonly label: string; readonly press: Press } };
}

export function offer({ label, line, roundId, premise, chosen }: CommandButton): Offer {
  return { label, press: { type: "command", line, roundId, premise, chosen } };
}

/** A button that runs its command for whoever presses it. */
export function offerAnyone(button: CommandButton): Offer {
  return { ...offer(button), anyone: true };
}

export function offerMap(game: Game, roundId: string): Offer {
  return { label: LIVE_MAP, url: game.links.mapOf(roundId) };
}

/** For an answer that a group must not see: the group reads `text`, and a button runs `line` again in private. */
export function privateStandIn(text: Text, line: string): Answer["standIn"] {
  return { text, reveal: { label: LABELS.revealPrivate, press: { type: "command", line } } };
}

type CommandPress = Omit<CommandButton, "label">;

/** Skipping moves time for everyone, so only the playground, where everyone is one person, offers it. */
export function skipOffers(game: Game, player: Player, then: CommandPress, untilMs: number): Offer[] {
  if (player.channel.platform !== "playground") return [];
  const { line, roundId, premise, chosen } = then;
  const label = LABELS.skip(untilMs - game.clock.nowMs);
  return [{ label, press: { type: "skip", untilMs, line, roundId, premise, chosen } }];
}

/** Adds the round, and the ship's current cell and fuel, to a button that does not have them yet. */
function withCurrentState(game: Game, press: Press, answersRoundId: string | undefined): Press {
  if (!("line" in press)) return press;
  const roundId = press.roundId ?? answersRoundId;
  const { premise } = press;
  const round = premise && !premise.stood ? game.rounds.find(roundId) : undefined;
  const ship = round && game.rounds.board(round).ships.find(({ name }) => name === premise?.ship);
  const stood = premise?.stood ?? (ship && { cell: ship.cell, fuel: ship.fuel });
  return { ...press, roundId, premise: premise && { ...premise, stood } };
}

/** Stores the answer's buttons, for the given account, and gives the message that shows them. */
export function toMessage(game: Game, ownerId: number | undefined, answer: Answer): Message {
  const { text, image, offers = [], roundId } = answer;
  const buttons = game.atomically(() =>
    offers.map((one): Button => {
      if ("url" in one) return one;
      if ("signs" in one) return { label: one.label, url: game.links.issue(one.signs) };
      const press = withCurrentState(game, one.press, roundId);
      return { label: one.label, id: game.buttons.offer(one.anyone ? undefined : ownerId, press) };
    }),
  );
  return { text, image, buttons };
}

export function toReply(game: Game, ownerId: number, answer: Answer, isPrivate: boolean): Reply {
  const { standIn } = answer;
  return game.atomically(() => ({
    ...toMessage(game, ownerId, answer),
    private: isPrivate || answer.isPrivate === true || standIn !== undefined,
    standIn: standIn && {
      ...toMessage(game, ownerId, standIn),
      reveal: { label: standIn.reveal.label, id: game.buttons.offer(ownerId, standIn.reveal.press, "reveal") },
    },
  }));
}

/** Joins lines about the board as the bot last saw it. During an outage it adds how long ago that was. */
export function withAgeWarning(game: Game, round: Round, ...texts: (Text | undefined | false)[]): Text {
  const overdueMs = game.poller.overdueMs(round);
  return lines(...texts, overdueMs !== undefined && outOfDate(overdueMs));
}
