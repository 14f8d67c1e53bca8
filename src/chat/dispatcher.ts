import type { Logger } from "pino";
import { isRefusal } from "../game/refusal.js";
import type { ButtonKind } from "../service/buttons.js";
import type { Game } from "../service/game.js";
import type { Player } from "../service/players.js";
import { RateLimit } from "../service/rate-limit.js";
import { type Refusal, unreachable } from "../service/refusal.js";
import type { Round } from "../service/rounds.js";
import { ChainUnreachable } from "../service/vocabulary.js";
import { badInput, CHAT, groupHelp, type InputRefusal, unknownCommand } from "../words/commands.js";
import { explain } from "../words/refusals.js";
import { LABELS } from "../words/signing.js";
import { STEPS } from "../words/steps.js";
import type { Text } from "../words/text.js";
import { type Answer, type Offer, offer, toReply } from "./answer.js";
import { type Command, pathOf, usageOf } from "./command.js";
import type { Reply } from "./message.js";
import { parseLine } from "./parse/line.js";
import { readOptions } from "./parse/options.js";
import { splitOptions } from "./parse/split.js";
import type { Caller, Chat } from "./platform.js";
import { answerPress } from "./presses.js";

export const MAX_LINE_CHARACTERS = 500;
/** For a command that takes pasted JSON. */
const MAX_PASTED_CHARACTERS = 4096;
const COMMAND_BURST = 60;
const COMMAND_REFILL_MS = 1000;

/** One command or press, with the round of the button that it came by. */
interface Turn {
  readonly caller: Caller;
  readonly player: Player;
  readonly roundId?: string | undefined;
}

const limitOf = (command: Command | undefined): number =>
  command?.syntax === "pasted" ? MAX_PASTED_CHARACTERS : MAX_LINE_CHARACTERS;

const say = (text: Text): Reply => ({ text, buttons: [], private: true });

/** Runs commands and buttons for every platform, and is the one place where a refusal or a fault becomes a reply. */
export class Dispatcher implements Chat {
  readonly #rate: RateLimit;

  constructor(
    private readonly game: Game,
    readonly commands: readonly Command[],
    private readonly log: Logger,
  ) {
    this.#rate = new RateLimit(COMMAND_BURST, COMMAND_REFILL_MS, game.wallMs);
  }

  type(caller: Caller, line: string): Promise<Reply> {
    return this.#serve(caller, (turn) => this.#runLine(turn, line));
  }

  run(caller: Caller, path: string, options: Readonly<Record<string, string>>): Promise<Reply> {
    return this.#serve(caller, async (turn) => {
      const command = this.commands.find((known) => pathOf(known) === path);
      if (!command) return this.#runLine(turn, path);
      if (Object.values(options).join("").length > limitOf(command)) return say(CHAT.tooLong(limitOf(command)));
      return this.#runCommand(turn, command, new Map(Object.entries(options)));
    });
  }

  press(caller: Caller, buttonId: string): Promise<Reply> {
    return this.#press(caller, buttonId, "press");
  }

  reveal(caller: Caller, revealId: string): Promise<Reply> {
    return this.#press(caller, revealId, "reveal");
  }

  #press(caller: Caller, id: string, kind: ButtonKind): Promise<Reply> {
    return this.#serve(caller, async (turn) => {
      const { player } = turn;
      const press = this.game.buttons.pressedBy(player.account, id, kind);
      if (press === "unknown") return say(CHAT.unknownButton);
      if (press === "not-yours") return say(CHAT.notYourButton);
      if (press.type === "skip") await this.game.practice?.skipTo(press.untilMs);
      if ("line" in press)
        return { ...(await this.#runLine({ ...turn, roundId: press.roundId }, press.line)), private: true };
      return this.#reply(player, await answerPress(this.game, player.account, press));
    });
  }

  async #serve(caller: Caller, work: (turn: Turn) => Promise<Reply>): Promise<Reply> {
    // The playground is one person at the bot's own machine.
    if (caller.platform !== "playground" && !this.#rate.allows(`${caller.platform} ${caller.userId}`))
      return say(CHAT.tooFast);
    try {
      return await work({ caller, player: this.game.players.meet(caller) });
    } catch (error) {
      this.log.error({ err: error, platform: caller.platform }, "A command failed");
      if (error instanceof ChainUnreachable) return say(explain(unreachable(error), 0).text);
      return say(CHAT.fault);
    }
  }

  async #runLine(turn: Turn, line: string): Promise<Reply> {
    const { player } = turn;
    const parsed = parseLine(this.commands, line.slice(0, MAX_PASTED_CHARACTERS));
    const limit = limitOf(parsed.found === "command" ? parsed.command : undefined);
    if (line.length > limit) return say(CHAT.tooLong(limit));
    if (parsed.found === "command") {
      const { command, rest } = parsed;
      return this.#runCommand(turn, command, splitOptions(command.syntax ?? "words", command.options, rest));
    }
    if (parsed.found === "nothing") {
      const { typed, guess } = parsed;
      const step = guess ? { label: `/${guess}`, line: guess } : STEPS.help;
      return this.#reply(player, { text: unknownCommand(typed, guess), offers: [offer(step)] });
    }
    const members = this.commands.filter(({ group }) => group?.name === parsed.group.name);
    const offers = members
      .filter(({ options }) => !options.some(({ required }) => required))
      .map((command) => offer({ label: `/${pathOf(command)}`, line: pathOf(command) }));
    return this.#reply(player, { text: groupHelp(parsed.group.description, members.map(usageOf)), offers });
  }

  async #runCommand(
    { caller, player, roundId }: Turn,
    command: Command,
    raw: ReadonlyMap<string, string> | InputRefusal,
  ): Promise<Reply> {
    if (command.group?.forModerators) {
      if (caller.communityId === undefined) return say(CHAT.communityOnly);
      if (!(await caller.isModerator())) return say(CHAT.moderatorsOnly);
    }
    const args = isRefusal(raw) ? raw : readOptions(command.options, raw);
    if (isRefusal(args)) return say(badInput(args, usageOf(command)));

    const { game } = this;
    const wantedRound = args.text("round") ?? (roundId === undefined ? undefined : { id: roundId });
    let meant = roundId;
    const round = (): Round | Refusal => {
      const found = game.players.roundOf(player, wantedRound);
      if (!isRefusal(found)) meant = found.id;
      return found;
    };
    const usages = this.commands.map(usageOf);
    const result = await command.run({ game, player, args, attachment: caller.attachment, wantedRound, round, usages });

    const named = isRefusal(raw) ? [] : [...raw].map(([name, value]) => `${name}:${value}`);
    const answer = isRefusal(result) ? this.#explain(player, result, [pathOf(command), ...named].join(" ")) : result;
    return toReply(
      game,
      player.account.id,
      { roundId: meant, ...answer },
      isRefusal(result) || command.audience === "private",
    );
  }

  /** A private reply. */
  #reply(player: Player, result: Answer | Refusal): Reply {
    return toReply(
      this.game,
      player.account.id,
      isRefusal(result) ? this.#explain(player, result, undefined) : result,
      true,
    );
  }

  /** `line` is the command that the refusal may offer to try again. */
  #explain({ channel }: Player, refusal: Refusal, line: string | undefined): Answer {
    const { nowMs } = this.game.clock;
    const { text, steps = [], retryAtMs } = explain(refusal, nowMs);
    const offers: Offer[] = steps.map(offer);
    if (line !== undefined && retryAtMs !== undefined) {
      // Skipping moves time for everyone, so only the playground, where everyone is one person, offers it.
      if (channel.platform === "playground" && retryAtMs > 0) {
        offers.push({ label: LABELS.skip(retryAtMs - nowMs), press: { type: "skip", untilMs: retryAtMs, line } });
      }
      offers.push(offer(STEPS.retry(line)));
    }
    return { text, offers };
  }
}
