// The shortest way to a win on the practice board, and how far along it a player is.
import type { PlaygroundMessage } from "../signing-and-playground-protocol.js";
import type { TimelineEntry } from "./local-storage.js";
import { TUTORIAL_WORDS } from "./words.js";

/** The tutorial's cells mean nothing on any other round's board. */
export const TUTORIAL_ROUND = "genesis";

export const TUTORIAL = [
  { ...TUTORIAL_WORDS.steps.create, line: "/ship create 10 5" },
  { ...TUTORIAL_WORDS.steps.fly, line: "/ship move 5 -2" },
  { ...TUTORIAL_WORDS.steps.gather, line: "/ship gather" },
  { ...TUTORIAL_WORDS.steps.land, line: "/ship move 0 0" },
  { ...TUTORIAL_WORDS.steps.mine, line: "/ship mine" },
] as const;

/** A block comes every two seconds unless the operator says otherwise. */
const BLOCK_WAIT_MS = 8000;

/** How many steps are done after a post with this emoji. A move, "🛸", counts by where it ends. */
const DONE_AFTER: Readonly<Record<string, number>> = { "👋": 0, "🚀": 1, "⛽": 3, "🏆": TUTORIAL.length };
const DONE_AT: Readonly<Record<string, number>> = { "(5, -2)": 2, "(0, 0)": 4 };

/** The channel's posts about a player. Each is read by its emoji and its cells, which are the same in any language. */
function postsAbout(entries: readonly TimelineEntry[], player: string): { mark: string; words: string }[] {
  return entries.flatMap((entry) => {
    if (entry.kind !== "message" || entry.message.private) return [];
    const [mark, pilot, ...rest] = entry.message.spans;
    const isPlayer = typeof pilot === "object" && "user" in pilot && pilot.user === player;
    const words = rest.filter((span) => typeof span === "string").join("");
    return typeof mark === "string" && isPlayer ? { mark, words } : [];
  });
}

/** From the channel's posts, so it holds however the player got there: by typing, by buttons or on the signing page. */
export function stepsDone(entries: readonly TimelineEntry[], player: string): number {
  const counts = postsAbout(entries, player).flatMap(({ mark, words }) => {
    const destination = words.match(/\(-?\d+, -?\d+\)/g)?.pop() ?? "";
    return mark.trim() === "🛸" ? (DONE_AT[destination] ?? 1) : (DONE_AFTER[mark.trim()] ?? []);
  });
  return counts.pop() ?? 0;
}

/** Whether the player has turned autopilot on for their latest ship. A command of the tutorial would replace its route. */
export function isOnAutopilot(entries: readonly TimelineEntry[], player: string): boolean {
  const marks = postsAbout(entries, player).flatMap(({ mark }) => mark.match(/^(🤖|🕹|🚀|🏆|👋)/u)?.[0] ?? []);
  return marks.pop() === "🤖";
}

/** The button that signs with the practice wallet, which comes first in any message with a signing link. */
export function signingButton({ buttons }: PlaygroundMessage): PlaygroundMessage["buttons"][number] | undefined {
  const hasLink = buttons.some((button) => "url" in button && button.url.includes("/sign/"));
  return hasLink ? buttons.find((button) => "id" in button) : undefined;
}

/** A direct message, such as a reminder, comes unasked, and may land below a reply that still waits for its press. */
export const isDirect = ({ id, private: isPrivate }: PlaygroundMessage): boolean => isPrivate && id !== undefined;

/** What to say in place of the next command while one is under way. Sending it twice would make a second ship. */
export function underWay(entries: readonly TimelineEntry[], nowMs: number): string | undefined {
  const last = entries
    .filter((entry) => entry.kind !== "note" && !(entry.kind === "message" && isDirect(entry.message)))
    .pop();
  if (last?.kind !== "message") return undefined;
  const button = signingButton(last.message);
  if (button) return TUTORIAL_WORDS.sign(button.label);
  const isSent = last.answersSigning && last.message.buttons.length === 0;
  return isSent && nowMs - last.atMs < BLOCK_WAIT_MS ? TUTORIAL_WORDS.waiting : undefined;
}
