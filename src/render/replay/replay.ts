import { setImmediate as yieldTurn } from "node:timers/promises";
import { defaultKit, type Kit } from "../easel.js";
import { letterNames } from "../text/lettering.js";
import { ColourCount, GifWriter } from "./gif.js";
import type { Animation, History } from "./history.js";
import { drawShot, pilotsOnStage, stageOf } from "./replay-frame.js";
import { type Shot, storyboard } from "./storyboard.js";
import { replayAltText } from "./words.js";

/** Half of what Discord takes from a bot, and a tenth of what Telegram does. */
export const MOST_REPLAY_BYTES = 5_000_000;

interface Options {
  readonly kit?: Kit;
  /** Awaited four times in every frame, to let other work run. */
  readonly giveWay?: () => Promise<void>;
  /** Frames are left out to stay under it. The first and the last never are, and may take 1.8 MB between them. */
  readonly mostBytes?: number;
}

/** Draws a round's history as a looping GIF with its alt text, on the caller's thread. A kit serves one at a time. */
export async function renderReplay(history: History, options: Options = {}): Promise<Animation> {
  const { kit = await defaultKit(), mostBytes = MOST_REPLAY_BYTES, giveWay = yieldTurn } = options;
  const easel = kit.replay;
  const shots = storyboard(history);
  await giveWay();
  const stage = stageOf(history);
  const lettering = await letterNames({ text: [history.roundName], strong: pilotsOnStage(stage) }, giveWay);
  // It returns no pixels: a promise that held them would keep their megabytes until the next full collection.
  const draw = async (shot: Shot): Promise<void> => {
    await giveWay();
    await drawShot(easel.begin(lettering), stage, shot, giveWay);
  };

  const colours = new ColourCount();
  for (const shot of [shots[shots.length >> 1], shots.find(({ kind }) => kind === "win"), shots.at(-1)]) {
    if (!shot) continue;
    await draw(shot);
    colours.add(easel.surface.pixels());
  }
  await giveWay();
  const writer = new GifWriter(easel.widthPx, easel.heightPx, colours.palette());
  // Whatever the frame at hand and the last one hold, there is room for both.
  const budget = mostBytes - 2 * writer.mostFrameBytes;
  for (const [index, shot] of shots.entries()) {
    // Frames of play each get their share of the budget, so that a long replay thins out evenly.
    const allowance = shot.kind === "play" ? budget * (0.15 + (0.85 * index) / shots.length) : budget;
    if (shot.kind === "title" || shot.kind === "end" || writer.bytes <= allowance) {
      await draw(shot);
      writer.compare(easel.surface.pixels());
      await giveWay();
      writer.write(shot.delayMs);
    }
  }
  return { gif: writer.finish(), alt: replayAltText(history) };
}
