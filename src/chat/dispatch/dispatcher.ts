import type { Logger } from "pino";
import { isRefusal } from "../../game/refusal.js";
import type { CommandButton } from "../../service/core/command-button.js";
import type { Player } from "../../service/core/player.js";
import { type Refusal, unreachable } from "../../service/core/refusal.js";
import type { Round } from "../../service/core/round-views.js";
import type { Game } from "../../service/game-service-interfaces.js";
import { RateLimit } from "../../service/limits/rate-limit.js";
import type { ButtonKind } from "../../service/people/stored-buttons.js";
import { ChainUnreachable } from "../../service/re-exported-types.js";
import type { Text } from "../../text/formatted-text.js";
import { BUTTONS } from "../../words/buttons.js";
import {
  badInput,
  CHAT,
  groupHelp,
  type InputRefusal,
  unknownCommand,
  whichReading,
} from "../../words/help-and-input-errors.js";
import { explain } from "../../words/refusals.js";
import { type Answer, offer, toReply } from "../answer.js";
import { shipNamed } from "../answers/ship-command-helpers.js";
import { type Command, pathOf, usageOf } from "../command-definition.js";
import type { Reply } from "../message.js";
import { parseLine } from "../parse/find-command.js";
import { readOptions } from "../parse/read-options.js";
import { splitOptions } from "../parse/split-options.js";
import type { Caller, Chat, Suggestion } from "../platform-interface.js";
import { answerPress, staleAnswer } from "./button-presses.js";
import { suggestions } from "./option-suggestions.js";
import { fallbackButtons, refusalAnswer, topicOf, topicOfPress } from "./refusal-answers.js";
import { lineOf, readingButtons, withPerson } from "./resolve-person-and-amount.js";

export const MAX_LINE_CHARACTERS = 500;
/** For a command that takes pasted JSON. */
const MAX_PASTED_CHARACTERS = 4096;
const COMMAND_BURST = 60;
const COMMAND_REFILL_MS = 1000;
const SUGGESTION_BURST = 60;
const SUGGESTION_REFILL_MS = 250;
/** For a reply that has no buttons of its own. */
const DEFAULT_BUTTONS = [BUTTONS.status, BUTTONS.help];

/** One command or press, with the round, the precondition and the choices of the button that it came by. */
interface Invocation extends Pick<CommandButton, "roundId" | "premise" | "chosen"> {
  readonly caller: Caller;
  readonly player: Player;
}

const limitOf = (command: Command | undefined): number =>
  command?.syntax === "pasted" ? MAX_PASTED_CHARACTERS : MAX_LINE_CHARACTERS;

const say = (text: Text): Reply => ({ text, buttons: [], private: true });

/** Runs commands and buttons for every platform, and is the one place where a refusal or an error becomes a reply. */
export class Dispatcher implements Chat {
  readonly #rate: RateLimit;
  readonly #suggestionRate: RateLimit;

  constructor(
    private readonly game: Game,
    readonly commands: readonly Command[],
    private readonly log: Logger,
    private readonly onReplied?: (durationMs: number) => void,
  ) {
    this.#rate = new RateLimit(COMMAND_BURST, COMMAND_REFILL_MS, game.wallMs);
    this.#suggestionRate = new RateLimit(SUGGESTION_BURST, SUGGESTION_REFILL_MS, game.wallMs);
  }

  type(caller: Caller, line: string): Promise<Reply> {
    return this.#serve(caller, (invocation) => this.#runLine(invocation, line));
  }

  run(caller: Caller, path: string, options: Readonly<Record<string, string>>): Promise<Reply> {
    return this.#serve(caller, async (invocation) => {
      const command = this.commands.find((known) => pathOf(known) === path);
      if (!command) return this.#runLine(invocation, path);
      if (Object.values(options).join("").length > limitOf(command)) return say(CHAT.tooLong(limitOf(command)));
      return this.#runCommand(invocation, command, new Map(Object.entries(options)));
    });
  }

  suggest(caller: Caller, path: string, name: string, options: Readonly<Record<string, string>>): Suggestion[] {
    const command = this.commands.find((known) => pathOf(known) === path);
    if (!command || Object.values(options).join("").length > MAX_LINE_CHARACTERS) return [];
    if (!this.#suggestionRate.allows(`${caller.platform} ${caller.userId}`)) return [];
    try {
      return suggestions(this.game, this.game.players.meet(caller), command, name, options);
    } catch (error) {
      this.log.error({ err: error, platform: caller.platform }, "A suggestion failed");
      return [];
    }
  }

  press(caller: Caller, buttonId: string): Promise<Reply> {
    return this.#press(caller, buttonId, "press");
  }

  reveal(caller: Caller, revealId: string): Promise<Reply> {
    return this.#press(caller, revealId, "reveal");
  }

  #press(caller: Caller, id: string, kind: ButtonKind): Promise<Reply> {
    return this.#serve(caller, async (invocation) => {
      const [{ game }, { player }] = [this, invocation];
      const press = game.buttons.pressedBy(player.account, id, kind);
      if (press === "unknown")
        return this.#reply(player, { text: CHAT.unknownButton, offers: DEFAULT_BUTTONS.map(offer) });
      // With no buttons, Telegram shows this to the presser alone.
      if (press === "not-yours") return say(CHAT.notYourButton);
      if (!("line" in press)) {
        const result = await answerPress(game, player.account, press);
        if (!isRefusal(result)) return this.#reply(player, result);
        return this.#reply(player, refusalAnswer(game, player, result, press, { about: topicOfPress(game, press) }));
      }

      if (press.type === "skip") {
        await game.practice?.skipTo(press.untilMs);
        // So that the answer already tells of the leg that was waiting.
        await game.autopilot.advance();
      }
      const { line, roundId, premise, chosen } = press;
      const round = game.rounds.find(roundId);
      const stale = round && premise && staleAnswer(game, player, round, premise);
      if (stale) return this.#reply(player, stale);
      return { ...(await this.#runLine({ ...invocation, roundId, premise, chosen }, line)), private: true };
    });
  }

  async #serve(caller: Caller, work: (invocation: Invocation) => Promise<Reply>): Promise<Reply> {
    // The playground is one person at the bot's own machine.
    if (caller.platform !== "playground" && !this.#rate.allows(`${caller.platform} ${caller.userId}`))
      return say(CHAT.tooFast);
    const startMs = performance.now();
    try {
      const { players, wallMs } = this.game;
      players.know(caller, wallMs());
      return await work({ caller, player: players.meet(caller) });
    } catch (error) {
      this.log.error({ err: error, platform: caller.platform }, "A command failed");
      // With no buttons, since storing one may be what failed. The button or command that led here still works.
      if (error instanceof ChainUnreachable) return say(explain(unreachable(error), 0).text);
      return say(CHAT.error);
    } finally {
      this.onReplied?.(performance.now() - startMs);
    }
  }

  async #runLine(invocation: Invocation, line: string): Promise<Reply> {
    const { player } = invocation;
    const parsed = parseLine(this.commands, line.slice(0, MAX_PASTED_CHARACTERS));
    const limit = limitOf(parsed.found === "command" ? parsed.command : undefined);
    if (line.length > limit) return say(CHAT.tooLong(limit));
    if (parsed.found === "command") {
      const { command, rest } = parsed;
      return this.#runCommand(invocation, command, splitOptions(command.syntax ?? "words", command.options, rest));
    }
    if (parsed.found === "nothing") {
      const { typed, guess } = parsed;
      const button = guess ? { label: `/${guess}`, line: guess } : BUTTONS.help;
      return this.#reply(player, { text: unknownCommand(typed, guess), offers: [offer(button)] });
    }
    const members = this.commands.filter(({ group }) => group?.name === parsed.group.name);
    const offers = members
      .filter(({ options }) => !options.some(({ required }) => required))
      .map((command) => offer({ label: `/${pathOf(command)}`, line: pathOf(command) }));
    return this.#reply(player, { text: groupHelp(parsed.group.description, members.map(usageOf)), offers });
  }

  async #runCommand(
    { caller, player, roundId, premise, chosen: pressed }: Invocation,
    command: Command,
    raw: ReadonlyMap<string, string> | InputRefusal,
  ): Promise<Reply> {
    if (command.group?.forModerators) {
      if (caller.communityId === undefined) return say(CHAT.communityOnly);
      if (!(await caller.isModerator())) return say(CHAT.moderatorsOnly);
    }
    const { game } = this;
    const about = topicOf(command);
    const given = isRefusal(raw) ? new Map<string, string>() : raw;
    const resolved = isRefusal(raw) ? { chosen: pressed } : withPerson(game, caller, { command, raw, chosen: pressed });
    if ("text" in resolved) return this.#reply(player, { offers: [offer(BUTTONS.helpOn(command.name))], ...resolved });
    const { chosen } = resolved;
    const args = isRefusal(raw) ? raw : readOptions(command.options, raw);
    // A button could not bring the file along.
    if (isRefusal(args) && args.refused === "ambiguous" && !caller.attachment) {
      const offers = readingButtons({ command, raw: given, chosen }, args.name, args.typed).map(offer);
      return this.#reply(player, { text: whichReading(args.typed), offers, roundId });
    }
    if (isRefusal(args)) {
      const isOfRound = about !== "moderating" && command.options.some(({ name }) => name === "round");
      const bare = { label: `/${pathOf(command)}`, line: pathOf(command) };
      const buttons = isOfRound
        ? fallbackButtons(game, player, { about, roundId })
        : [...(about === "moderating" ? [] : [bare]), BUTTONS.helpOn(command.name)];
      return this.#reply(player, { text: badInput(args, usageOf(command)), offers: buttons.map(offer), roundId });
    }

    const typedRound = args.text("round");
    const pressedRound = roundId === undefined ? undefined : { id: roundId };
    const wantedRound = typedRound === undefined ? pressedRound : game.players.wanted(typedRound);
    let meant = roundId;
    const findRound = (): Round | Refusal => {
      const found = game.players.roundOf(player, wantedRound);
      if (!isRefusal(found)) meant = found.id;
      return found;
    };
    const usages = this.commands.map(usageOf);
    const context = { game, player, args, attachment: caller.attachment, wantedRound, findRound, usages };
    const result = await command.run({ ...context, chosen: chosen ?? {} });

    if (isRefusal(result)) {
      // The button keeps the round by its id, because a name with spaces would not be read back.
      const line = lineOf(command, new Map([...given].filter(([name]) => name !== "round" || meant === undefined)));
      const again = { type: "command", line, premise, chosen } as const;
      const shipName = shipNamed(args.text("ship"));
      return this.#reply(player, refusalAnswer(game, player, result, again, { about, roundId: meant, shipName }));
    }
    const isPrivate = command.audience !== "public";
    const isDeadEnd = about !== "moderating" && isPrivate && !result.offers?.length;
    const answer = { roundId: meant, ...result, ...(isDeadEnd && { offers: DEFAULT_BUTTONS.map(offer) }) };
    return toReply(game, player.account.id, answer, isPrivate);
  }

  /** A private reply. */
  #reply(player: Player, answer: Answer): Reply {
    return toReply(this.game, player.account.id, answer, true);
  }
}
