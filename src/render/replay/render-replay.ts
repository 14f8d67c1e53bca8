import { setImmediate as yieldTurn } from "node:timers/promises";
import { defaultResources, type RenderResources } from "../canvas/drawing-resources.js";
import { prepareNames } from "../text/drawable-names.js";
import { replayAltText } from "./captions-and-alt-text.js";
import { drawFrame, pilotNamesOf, replayLayoutOf } from "./draw-frame.js";
import { ColourCount, GifWriter } from "./gif-writer.js";
import type { Animation, ReplayHistory } from "./history.js";
import { type PlannedFrame, planFrames } from "./plan-frames.js";

/** Half of what Discord takes from a bot, and a tenth of what Telegram does. */
export const MOST_REPLAY_BYTES = 5_000_000;

interface Options {
  readonly resources?: RenderResources;
  /** Awaited four times in every frame, to let other work run. */
  readonly yieldToOthers?: () => Promise<void>;
  /** Frames are left out to stay under it. The first and the last never are, and may take 1.8 MB between them. */
  readonly mostBytes?: number;
}

/** Draws a round's history as a looping GIF with its alt text, on the caller's thread. Draw one at a time with the same resources. */
export async function renderReplay(history: ReplayHistory, options: Options = {}): Promise<Animation> {
  const { resources = await defaultResources(), mostBytes = MOST_REPLAY_BYTES, yieldToOthers = yieldTurn } = options;
  const canvas = resources.replay;
  const frames = planFrames(history);
  await yieldToOthers();
  const layout = replayLayoutOf(history);
  const nameLookup = await prepareNames({ text: [history.roundName], strong: pilotNamesOf(layout) }, yieldToOthers);
  // It returns no pixels: a promise that held them would keep their megabytes until the next full collection.
  const draw = async (frame: PlannedFrame): Promise<void> => {
    await yieldToOthers();
    await drawFrame(canvas.begin(nameLookup), layout, frame, yieldToOthers);
  };

  const colours = new ColourCount();
  for (const frame of [frames[frames.length >> 1], frames.find(({ kind }) => kind === "win"), frames.at(-1)]) {
    if (!frame) continue;
    await draw(frame);
    colours.add(canvas.surface.pixels());
  }
  await yieldToOthers();
  const writer = new GifWriter(canvas.widthPx, canvas.heightPx, colours.palette());
  // Keeps room for the current frame and the last one, however large they turn out.
  const budget = mostBytes - 2 * writer.mostFrameBytes;
  for (const [index, frame] of frames.entries()) {
    // Frames of play each get their share of the budget, so that a long replay thins out evenly.
    const allowance = frame.kind === "play" ? budget * (0.15 + (0.85 * index) / frames.length) : budget;
    if (frame.kind === "title" || frame.kind === "end" || writer.bytes <= allowance) {
      await draw(frame);
      writer.compare(canvas.surface.pixels());
      await yieldToOthers();
      writer.write(frame.delayMs);
    }
  }
  return { gif: writer.finish(), alt: replayAltText(history) };
}
