import type { Game } from "../../service/game.js";
import type { Account } from "../../service/stored-types.js";
import type { PersonRefusal } from "../../words/people.js";
import { normalise } from "../parse/normalise.js";
import type { Caller, Person } from "../platform.js";

/** Stands in a command's text for one of the caller's `people`. */
export const mentionOf = (userId: string): string => `<@${userId}>`;

function accountOf(game: Game, { platform }: Caller, person: Person): Account[] | PersonRefusal {
  if (person.isBot) return { refused: "bot", typed: person.displayName };
  return [game.players.know({ platform, ...person }, game.wallMs())];
}

function named(game: Game, caller: Caller, typed: string): Account[] | PersonRefusal {
  const { platform, people = [] } = caller;
  const mentioned = people.find(({ userId }) => typed === mentionOf(userId));
  if (mentioned) return accountOf(game, caller, mentioned);
  if (/@.*@/.test(typed)) return { refused: "several" };
  if (platform === "playground") {
    const exactly = game.players.called(platform, typed);
    const found = exactly.length > 0 ? exactly : game.players.called(platform, typed.replace(/^@/, ""));
    return found.length > 0 ? found : { refused: "stranger", typed };
  }
  // Anyone can take any display name, so only a handle counts.
  const [, handle] = /^@(\w+)$/.exec(normalise(typed)) ?? [];
  if (handle === undefined) return { refused: "nobody" };
  const holder = game.players.withHandle(platform, handle);
  return holder ? [holder] : { refused: /bot$/i.test(handle) ? "bot" : "stranger", typed };
}

/** Everybody whom a command could mean, by its person option and by the message that it replies to. Never none. */
export function peopleMeant(game: Game, caller: Caller, typed: string): Account[] | PersonRefusal {
  const { repliedTo, userId } = caller;
  if (typed === "") return repliedTo ? accountOf(game, caller, repliedTo) : { refused: "nobody" };
  const isRival = repliedTo && !repliedTo.isBot && repliedTo.userId !== userId;
  // First, since the reply may be where the bot learns the handle.
  const replied = isRival ? accountOf(game, caller, repliedTo) : [];
  const found = named(game, caller, typed);
  if ("refused" in found || "refused" in replied) return found;
  return [...found, ...replied.filter(({ id }) => !found.some((one) => one.id === id))];
}
