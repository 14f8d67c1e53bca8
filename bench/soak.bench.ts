// The running bot's memory under steady play, with every channel following the round and every reminder on.
import { onTestFinished, test } from "vitest";
import { openBenchRound } from "./support/bench-round.js";
import { mean, rounded, show, sizeOf, slopeOf, spreadOf, verdict } from "./support/statistics.js";
import { playSteadily } from "./support/steady-play.js";

const SHIPS = sizeOf("BENCH_SHIPS", 1000);
const SOAK_MS = 60_000 * sizeOf("BENCH_SOAK_MINUTES", 10);
/** Caches fill and the first replays are drawn meanwhile. It counts toward the peak, but not toward the slope. */
const WARM_UP_MS = SOAK_MS / 5;
const MOST_MB = 400;
const FLAT_MB_PER_MINUTE = 1;
const STRETCHES = 10;

test("memory over a soak", async () => {
  const benchRound = await openBenchRound(onTestFinished);
  await benchRound.grow(SHIPS);
  await benchRound.remind();
  await benchRound.follow(true);
  const warmUp = await playSteadily(benchRound, WARM_UP_MS);
  const movesBefore = benchRound.moves;
  const { answers, posts, memory } = await benchRound.bot.profiled("soak", () => playSteadily(benchRound, SOAK_MS));
  await benchRound.rest();
  await benchRound.told();
  benchRound.expectNoFaults();

  const minuteOf = ({ atMs }) => (atMs - memory[0].atMs) / 60_000;
  const stretches = Array.from({ length: STRETCHES }, (_, index) =>
    memory.slice(
      Math.floor((index * memory.length) / STRETCHES),
      Math.floor(((index + 1) * memory.length) / STRETCHES),
    ),
  );
  const mostIn = (samples) => rounded(Math.max(...samples.map(({ mb }) => mb)), 0);
  show(
    `Resident memory, with ${SHIPS} ships in ${benchRound.channels.length} channels: ${answers.length} commands, ${benchRound.moves - movesBefore} moves, ${posts} posts`,
    stretches.map((samples) => ({
      "until minute": rounded(minuteOf(samples.at(-1))),
      "bot, mean MB": rounded(mean(samples.map(({ botMb }) => botMb)), 0),
      "drawing process": rounded(mean(samples.map(({ childrenMb }) => childrenMb)), 0),
      "both, at most": mostIn(samples),
    })),
  );
  show("Command to reply meanwhile", [spreadOf(answers.map(({ ms }) => ms))]);

  const peakMb = mostIn([...warmUp.memory, ...memory]);
  const slope = slopeOf(memory.map((sample) => [minuteOf(sample), sample.mb]));
  const flat = `flat: under ${FLAT_MB_PER_MINUTE} MB a minute`;
  show(`A soak of ${SOAK_MS / 60_000} minutes`, [
    verdict("Memory at its peak", `${peakMb} MB`, "", `under ${MOST_MB} MB`, peakMb < MOST_MB),
    verdict("Its fitted slope", `${rounded(slope, 2)} MB a minute`, "", flat, slope < FLAT_MB_PER_MINUTE),
  ]);
});
