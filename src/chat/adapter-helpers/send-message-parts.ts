import { pictureWithheld } from "../../words/chat-platform-notes.js";
import type { Button, Image } from "../message.js";
import { clipPieces, type Piece } from "./clip-and-paginate.js";

/** A message, or as much of one as a platform takes at once. */
export interface Part {
  readonly text: readonly Piece[];
  readonly image?: Image;
  readonly buttons: readonly Button[];
}

/** The most that one message may say, however many parts it takes. */
const MAX_MESSAGE_CHARS = 8000;

/** What a platform rejected. The rest of the part can be sent without it. */
export type RejectedElement = "link" | "image";

/** Sends the parts of a message to one destination, on one platform. */
export interface PartSender {
  fit(part: Part): Part[];
  send(part: Part): Promise<void>;
  rejectedElement(error: unknown): RejectedElement | undefined;
}

/**
 * Sends fitted parts in order, in a plainer form where the platform refuses a link button or a picture. It removes
 * each part from `unsent` as it arrives, so after a failure the same array can be passed again.
 */
export async function sendParts(unsent: Part[], partSender: PartSender): Promise<void> {
  for (let part = unsent[0]; part !== undefined; part = unsent[0]) {
    try {
      await partSender.send(part);
      unsent.shift();
    } catch (error) {
      const plainer = without(partSender.rejectedElement(error), part);
      if (plainer === undefined) throw error;
      unsent.splice(0, 1, ...partSender.fit(plainer));
    }
  }
}

/** Clips a message, and writes its commands as the platform needs them. Do this before dividing it into parts. */
export function withCommands(message: Part, rewrite: (command: string) => string): Part {
  const text = message.text.map((piece) =>
    typeof piece === "object" && "command" in piece ? { command: rewrite(piece.command) } : piece,
  );
  return { ...message, text: clipPieces(text, MAX_MESSAGE_CHARS) };
}

/** Writes out link buttons below the text, except those whose address passes `keep`. */
export function linksAsText(part: Part, keep: (url: string) => boolean): Part {
  const moved = part.buttons.filter((button) => "url" in button).filter(({ url }) => !keep(url));
  return {
    ...part,
    text: [...part.text, ...moved.flatMap(({ label, url }) => [`\n${label}: `, { link: url }])],
    buttons: part.buttons.filter((button) => "id" in button || keep(button.url)),
  };
}

export function isWebUrl(url: string): boolean {
  return /^https?:\/\/[^\s<>]+$/i.test(url);
}

function without(element: RejectedElement | undefined, part: Part): Part | undefined {
  if (element === "link" && part.buttons.some((button) => "url" in button)) return linksAsText(part, () => false);
  if (element === "image" && part.image !== undefined) {
    return { text: [...part.text, "\n", ...pictureWithheld(part.image.alt)], buttons: part.buttons };
  }
  return undefined;
}
