import { setImmediate as yieldTurn } from "node:timers/promises";
import { type Backend, defaultBackend } from "./canvas.js";
import { GifWriter, type Pixels, paletteOf } from "./gif.js";
import type { Animation, History } from "./history.js";
import { letterNames } from "./lettering.js";
import { drawShot, pilotsOnStage, stageOf } from "./replay-frame.js";
import { replayAltText } from "./replay-words.js";
import { type Shot, storyboard } from "./storyboard.js";
import { HEIGHT_PX, WIDTH_PX } from "./theme.js";

/** Half of what Discord takes from a bot, and a tenth of what Telegram does. */
export const MOST_REPLAY_BYTES = 5_000_000;

const SCALE = 2 / 3;
export const REPLAY_WIDTH_PX = Math.round(WIDTH_PX * SCALE);
export const REPLAY_HEIGHT_PX = Math.round(HEIGHT_PX * SCALE);

interface Options {
  readonly backend?: Backend;
  /** Frames are left out to stay under it. The first and the last never are, and may take 1.8 MB between them. */
  readonly mostBytes?: number;
}

/** Draws a round's history as a looping GIF with its alt text. Other work gets a turn twice in every frame. */
export async function renderReplay(history: History, options: Options = {}): Promise<Animation> {
  const { backend = await defaultBackend(), mostBytes = MOST_REPLAY_BYTES } = options;
  const shots = storyboard(history);
  const stage = stageOf(history);
  const lettering = await letterNames({ text: [history.roundName], strong: pilotsOnStage(stage) });
  const { pen, pixels } = backend.createSurface(REPLAY_WIDTH_PX, REPLAY_HEIGHT_PX);
  pen.scale(SCALE, SCALE);

  const draw = async (shot: Shot): Promise<Pixels> => {
    await yieldTurn();
    drawShot({ pen, lettering }, stage, shot);
    const drawn = pixels();
    await yieldTurn();
    return drawn;
  };

  const samples: Pixels[] = [];
  for (const shot of [shots[shots.length >> 1], shots.find(({ kind }) => kind === "win"), shots.at(-1)]) {
    if (shot) samples.push(await draw(shot));
  }
  const writer = new GifWriter(REPLAY_WIDTH_PX, REPLAY_HEIGHT_PX, paletteOf(samples));

  // Whatever the frame at hand and the last one hold, there is room for both.
  const budget = mostBytes - 2 * writer.mostFrameBytes;
  for (const [index, shot] of shots.entries()) {
    // Frames of play each get their share of the budget, so that a long replay thins out evenly.
    const allowance = shot.kind === "play" ? budget * (0.15 + (0.85 * index) / shots.length) : budget;
    if (shot.kind === "title" || shot.kind === "end" || writer.bytes <= allowance) {
      writer.add(await draw(shot), shot.delayMs);
    }
  }
  return { gif: writer.finish(), alt: replayAltText(history) };
}
