// Steady play: commands arrive at random moments whether or not the last was answered, and every move is signed.
import { setTimeout as sleep } from "node:timers/promises";
import { REAL_PACE } from "../../src/game/travel-time-estimates.js";
import type { BenchRound } from "./bench-round.js";
import { sizeOf } from "./statistics.js";

export const COMMANDS_PER_SECOND = sizeOf("BENCH_COMMANDS_PER_SECOND", 10);
/** Four times as often as on Cardano. Each block that holds a move brings every channel a post with a picture. */
export const BLOCK_MS = sizeOf("BENCH_BLOCK_MS", 5000);
const REPLAY_EVERY_MS = 10_000;

/** Each command's share in 20, and what tells its answer from a refusal. */
const MIX = {
  "ship status": { share: 6, isAnswer: ({ hasImage }) => hasImage },
  "ship route": { share: 3, isAnswer: ({ hasImage }) => hasImage },
  board: { share: 3, isAnswer: ({ hasImage }) => hasImage },
  "ship move": { share: 3, isAnswer: ({ text }) => /Move SHIP/.test(text) },
  leaderboard: { share: 3, isAnswer: ({ text }) => /\b10\. /.test(text) },
  history: { share: 2, isAnswer: ({ text }) => /transactions|history/.test(text) },
};
const DECK = Object.entries(MIX).flatMap(([path, { share }]) => Array(share).fill(path));

/** Gives each answer with its time, and apart from those the replays. Every channel must follow the round. */
export async function playSteadily(benchRound: BenchRound, forMs: number, { replays: hasReplays = true } = {}) {
  const { pilots, random, chain } = benchRound;
  const pick = (items) => items[Math.floor(random() * items.length)];
  const [answers, replays, underWay, faults] = [[], [], [], []];
  const begin = (work) => underWay.push(work.catch((error) => faults.push(error)));

  async function command() {
    const ready = pilots.filter(({ lastMovedMs }) => performance.now() - lastMovedMs > REAL_PACE.leastLegMs + 30_000);
    const path = pick(DECK.filter((one) => one !== "ship move" || ready.length > 0));
    const pilot = pick(path === "ship move" ? ready : pilots);
    const { isAnswer } = MIX[path];
    const { answer, sign } =
      path === "ship move"
        ? await benchRound.draftMove(pilot)
        : { answer: await pilot.user.ask(pilot.place, path, {}, isAnswer) };
    if (!isAnswer(answer)) throw new Error(`/${path} was answered with: ${answer.text}`);
    answers.push({
      path,
      platform: pilot.channel.platform,
      ms: answer.ms,
      ackMs: answer.ackMs,
      hasImage: answer.hasImage,
    });
    await sign?.();
  }

  async function replay() {
    const [{ user, place }] = pilots;
    const { ms, hasImage, text } = await user.ask(place, "replay");
    if (!hasImage) throw new Error(`/replay was answered with: ${text}`);
    replays.push(ms);
  }

  await chain.call("forgeEvery", BLOCK_MS);
  const [startedMs, postsBefore] = [performance.now(), benchRound.chat.posts];
  let replayMs = hasReplays ? 0 : Infinity;
  for (
    let dueMs = 0;
    dueMs < forMs && faults.length === 0;
    dueMs -= (1000 / COMMANDS_PER_SECOND) * Math.log(1 - random())
  ) {
    await sleep(Math.max(0, startedMs + dueMs - performance.now()));
    begin(command());
    if (dueMs < replayMs) continue;
    begin(replay());
    replayMs += REPLAY_EVERY_MS;
  }
  await Promise.all(underWay);
  if (faults.length > 0) throw faults[0];
  return {
    answers,
    replays,
    posts: benchRound.chat.posts - postsBefore,
    memory: benchRound.bot.memorySince(startedMs),
  };
}
