import type { Text } from "../text/formatted-text.js";

export type Button =
  /** Pressing it hands `id` to `Chat.press`. An id is at most 64 of `A-Za-z0-9_-`, and unique in its message. */
  { readonly label: string; readonly id: string } | { readonly label: string; readonly url: string };

/** A still picture or an animation. */
export type Image = { readonly png: Buffer; readonly alt: string } | { readonly gif: Buffer; readonly alt: string };

export interface ImageFile {
  readonly name: string;
  readonly contentType: "image/png" | "image/gif";
  readonly data: Buffer;
}

/** An image as it is uploaded. Platforms go by the name's ending to play an animation. */
export function fileOf(image: Image): ImageFile {
  return "gif" in image
    ? { name: "replay.gif", contentType: "image/gif", data: image.gif }
    : { name: "board.png", contentType: "image/png", data: image.png };
}

/** A message in no platform's form. Each adapter fits it to its own limits. */
export interface Message {
  readonly text: Text;
  readonly image?: Image;
  readonly buttons: readonly Button[];
}

/** What to show in place of a secret reply where the platform cannot hide it from others. */
export interface StandIn extends Message {
  /** Handing `id` to `Chat.reveal` gives the real reply, to the user who asked and nobody else. */
  readonly reveal: { readonly label: string; readonly id: string };
}

export interface Reply extends Message {
  /** Meant for the asker alone. Unless it has a stand-in, it does no harm if others read it. */
  readonly private: boolean;
  /** Present when the reply holds a secret, such as a signing link. */
  readonly standIn?: StandIn;
}
