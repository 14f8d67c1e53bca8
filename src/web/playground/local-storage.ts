// What the bot does not store: who plays, and each player's typed lines and private replies.
import type { PlaygroundMessage } from "../signing-and-playground-protocol.js";
import { CHANNELS, PLAYERS } from "./words.js";

/** Changing the shape of what is kept takes a new key. A new field with a default in `FRESH` does not. */
const KEY = "asteria-playground-1";
const LINES_PER_PLAYER = 200;

export type Content =
  | { readonly kind: "typed" | "note"; readonly text: string; readonly fileName?: string }
  | { readonly kind: "message"; readonly message: PlaygroundMessage; readonly answersSigning?: boolean };

export type TimelineEntry = Content & { readonly key: string; readonly atMs: number };

/** Who is speaking, and where. */
export interface PlayerInChannel {
  readonly user: string;
  readonly channel: string;
}

interface Kept {
  readonly storeId?: string;
  readonly players: readonly string[];
  readonly channels: readonly string[];
  readonly moderators: readonly string[];
  /** Where a newly opened page starts. */
  readonly seat: PlayerInChannel;
  readonly lines: readonly (TimelineEntry & PlayerInChannel)[];
}

const FRESH: Kept = {
  players: PLAYERS.defaults,
  channels: CHANNELS.defaults,
  moderators: [],
  seat: { user: PLAYERS.defaults[0], channel: CHANNELS.defaults[0] },
  lines: [],
};

/** Shared by the page's tabs, so each change starts from what is stored. */
export class SavedState {
  #kept = FRESH;
  #storedJson: string | null = null;

  get kept(): Kept {
    try {
      const json = localStorage.getItem(KEY);
      if (json !== this.#storedJson) {
        this.#storedJson = json;
        this.#kept = { ...FRESH, ...JSON.parse(json ?? "{}") };
      }
    } catch {
      // Storage is turned off or damaged. What this tab knows will do.
    }
    return this.#kept;
  }

  change(changes: Partial<Kept>): void {
    this.#kept = { ...this.kept, ...changes };
    try {
      const json = JSON.stringify(this.#kept);
      localStorage.setItem(KEY, json);
      this.#storedJson = json;
    } catch {
      // Storage is turned off or full, so this lasts until the tab is closed.
    }
  }

  linesAt({ user, channel }: PlayerInChannel): TimelineEntry[] {
    return this.kept.lines.filter((line) => line.user === user && line.channel === channel);
  }

  /** Oldest first, without repeats. */
  typedBy(user: string): string[] {
    const texts = this.kept.lines.flatMap((line) => (line.user === user && line.kind === "typed" ? line.text : []));
    return texts.filter((text, index) => text !== texts[index - 1]);
  }

  add(speaker: PlayerInChannel, content: Content, atMs: number): void {
    const lines = [...this.kept.lines, { ...content, ...speaker, atMs, key: `kept ${Math.random()}` }];
    const dropped = new Set(lines.filter(({ user }) => user === speaker.user).slice(0, -LINES_PER_PLAYER));
    this.change({ lines: lines.filter((line) => !dropped.has(line)) });
  }
}
