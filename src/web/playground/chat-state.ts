import { get, type HttpFailure, post } from "../shared/http.js";
import type { PlaygroundCommand, PlaygroundFeed, PlaygroundMessage } from "../signing-and-playground-protocol.js";
import type { AttachedFile } from "./attachment-picker.js";
import { type Content, type PlayerInChannel, SavedState, type TimelineEntry } from "./local-storage.js";
import { TIME, TIMELINE } from "./words.js";

const including = (names: readonly string[], name: string) => (names.includes(name) ? names : [...names, name]);

/** The playground's state, and all that it asks of the bot. */
export class PlaygroundChat {
  readonly saved = new SavedState();
  /** This tab's own, so that two tabs can be two players. */
  speaker: PlayerInChannel = this.saved.kept.seat;
  isOffline = false;
  #commands: readonly PlaygroundCommand[] = [];
  /** Undefined until the bot has first answered for this player and channel. */
  #feed: PlaygroundFeed | undefined;
  #botAheadMs = 0;
  #asked = 0;
  #heard = 0;
  #speaking: Promise<void> = Promise.resolve();

  constructor(private readonly onChange: () => void) {}

  get isLoaded(): boolean {
    return this.#feed !== undefined;
  }

  get isModerator(): boolean {
    return this.saved.kept.moderators.includes(this.speaker.user);
  }

  /** Those that this player may use. */
  get commands(): PlaygroundCommand[] {
    const { isModerator } = this;
    return this.#commands.filter(({ forModerators }) => isModerator || !forModerators);
  }

  /** The round that the channel plays, if the bot has said. */
  get roundId(): string | undefined {
    return this.#feed?.roundId;
  }

  /** By the bot's clock, so that typed lines fall into place among its messages. */
  get nowMs(): number {
    return Date.now() + this.#botAheadMs;
  }

  get entries(): TimelineEntry[] {
    const { storeId, messages = [] } = this.#feed ?? {};
    const stored = messages.map(
      (message): TimelineEntry => ({
        kind: "message",
        message,
        key: `${storeId} ${message.id}`,
        atMs: message.sentAtMs,
      }),
    );
    return [...stored, ...this.saved.linesAt(this.speaker)].sort((one, other) => one.atMs - other.atMs);
  }

  switchTo(change: Partial<PlayerInChannel>): void {
    const speaker = { ...this.speaker, ...change };
    const { players, channels } = this.saved.kept;
    this.speaker = speaker;
    this.#feed = undefined;
    this.saved.change({
      seat: speaker,
      players: including(players, speaker.user),
      channels: including(channels, speaker.channel),
    });
    this.onChange();
    void this.refresh();
  }

  setModerator(isModerator: boolean): void {
    const others = this.saved.kept.moderators.filter((name) => name !== this.speaker.user);
    this.saved.change({ moderators: isModerator ? [...others, this.speaker.user] : others });
    this.onChange();
  }

  async refresh(): Promise<void> {
    const { speaker } = this;
    const turn = ++this.#asked;
    const answer = await get<PlaygroundFeed>(`/feed?${new URLSearchParams({ ...speaker })}`);
    if (speaker !== this.speaker || turn < this.#heard) return;
    this.#heard = turn;
    this.isOffline = answer.kind !== "ok";
    if (answer.kind === "ok") this.#take(answer.body);
    // A bot that was restarted may have other commands.
    else this.#commands = [];
    this.onChange();

    if (this.isOffline || this.#commands.length > 0) return;
    const listed = await get<{ commands: PlaygroundCommand[] }>("/commands");
    if (listed.kind === "ok") this.#commands = listed.body.commands;
  }

  say(text: string, file?: AttachedFile): Promise<void> {
    this.#add(this.speaker, { kind: "typed", text, fileName: file?.name });
    return this.#speak({ text, file: file?.base64 }, false);
  }

  press(id: string, signs: boolean): Promise<void> {
    return this.#speak({ press: id }, signs);
  }

  async skip(seconds: number, label: string): Promise<void> {
    const { speaker } = this;
    const answer = await post("/devnet/advance", { seconds });
    if (answer.kind === "ok") this.#add(speaker, { kind: "note", text: TIME.skipped(label) });
    else this.#report(speaker, answer);
    await this.refresh();
  }

  /** One at a time, so that the bot hears lines in the order in which they were typed. */
  #speak(what: { text: string; file?: string } | { press: string }, answersSigning: boolean): Promise<void> {
    const { speaker, isModerator } = this;
    this.#speaking = this.#speaking.then(async () => {
      const body = { ...speaker, moderator: isModerator, ...what };
      const answer = await post<{ replies: PlaygroundMessage[] }>("/chat", body);
      if (answer.kind !== "ok") this.#report(speaker, answer);
      // A public reply comes with the feed.
      for (const message of answer.kind === "ok" ? answer.body.replies : []) {
        if (message.private) this.#add(speaker, { kind: "message", message, answersSigning }, message.sentAtMs);
      }
      await this.refresh();
    });
    return this.#speaking;
  }

  #take(feed: PlaygroundFeed): void {
    this.#feed = feed;
    this.#botAheadMs = feed.nowMs - Date.now();
    const { storeId, lines } = this.saved.kept;
    if (storeId === feed.storeId) return;
    const wasReset = storeId !== undefined && lines.length > 0;
    this.saved.change({ storeId: feed.storeId, lines: wasReset ? [] : lines });
    if (wasReset) this.#add(this.speaker, { kind: "note", text: TIMELINE.reset });
  }

  #report(speaker: PlayerInChannel, failure: HttpFailure): void {
    this.#add(speaker, { kind: "note", text: failure.kind === "lost" ? TIMELINE.lost : failure.message });
  }

  #add(speaker: PlayerInChannel, content: Content, atMs?: number): void {
    this.saved.add(speaker, content, atMs ?? Math.max(this.nowMs, ...this.entries.map((entry) => entry.atMs)));
    this.onChange();
  }
}
