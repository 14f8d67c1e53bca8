// What the bot and its drawing process say to each other.
import type { PackedHistory } from "./packed-history.js";
import type { PackedScene } from "./packed-scene.js";

/** `asked` is for a person who waits. A `post` goes to a channel, where a moment more is not noticed. */
export type PictureQueue = "asked" | "post";

export type DrawRequest =
  | { readonly queue: PictureQueue; readonly scene: PackedScene }
  | { readonly queue: "replay"; readonly history: PackedHistory };

export type DrawJob = DrawRequest & { readonly id: number };

export interface Drawing {
  readonly bytes: Buffer;
  readonly alt: string;
}

export type DrawResult = { readonly id: number; readonly residentBytes: number } & (
  | { readonly drawing: Drawing }
  | { readonly failure: string }
);
