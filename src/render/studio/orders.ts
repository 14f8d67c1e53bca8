// What the bot and its drawing process say to each other.
import type { PackedHistory } from "./packed-history.js";
import type { PackedScene } from "./packed-scene.js";

/** `asked` is for a person who waits. A `post` goes to a channel, where a moment more is not noticed. */
export type Lane = "asked" | "post";

export type Work =
  { readonly lane: Lane; readonly scene: PackedScene } | { readonly lane: "replay"; readonly history: PackedHistory };

export type Order = Work & { readonly id: number };

export interface Drawing {
  readonly bytes: Buffer;
  readonly alt: string;
}

export type Delivery = { readonly id: number; readonly residentBytes: number } & (
  | { readonly drawing: Drawing }
  | { readonly failure: string }
);
