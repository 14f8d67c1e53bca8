import { button, el } from "../shared/dom.js";
import type { PlayerInChannel, TimelineEntry } from "./local-storage.js";
import { drawEntry, type EntryActions } from "./timeline-entry.js";
import { TIMELINE } from "./words.js";

const NEAR_END_PX = 48;

/** The scrolling list. It follows new messages only for a reader who is at its end. */
export class Timeline {
  readonly #list = el("ol", { class: "entries" });
  readonly #scroller = el("section", { class: "scroller", tabindex: "0", "aria-label": TIMELINE.label });
  readonly #newMessages = button(
    { class: "button primary jump", hidden: true },
    () => this.toEnd(),
    TIMELINE.newMessages,
  );
  /** The list itself is no live region, or switching player would read all of it out. */
  readonly #announcer = el("div", { class: "unseen", role: "status" });
  readonly node = el("div", { class: "timeline" }, this.#scroller, this.#newMessages, this.#announcer);
  readonly #drawn = new Map<string, HTMLElement>();
  #speaker: PlayerInChannel | undefined;
  #isFollowing = true;
  #scrolledPx = 0;

  constructor(
    private readonly welcome: HTMLElement,
    private readonly actions: EntryActions,
  ) {
    this.#scroller.append(this.welcome, this.#list);
    this.#scroller.addEventListener("scroll", () => this.#noteScroll());
    // A phone's keyboard, a banner or a missing picture changes the heights without any scrolling.
    const resizes = new ResizeObserver(() => this.#isFollowing && this.toEnd());
    resizes.observe(this.#scroller);
    resizes.observe(this.#list);
  }

  toEnd(): void {
    this.#isFollowing = true;
    this.#newMessages.hidden = true;
    // The welcome is read from its top.
    this.#scroller.scrollTop = this.welcome.hidden ? this.#scroller.scrollHeight : 0;
    this.#scrolledPx = this.#scroller.scrollTop;
  }

  draw(entries: readonly TimelineEntry[], speaker: PlayerInChannel): void {
    const isNewSpeaker = speaker !== this.#speaker;
    this.#speaker = speaker;
    this.#noteScroll();
    this.welcome.hidden = entries.some(({ kind }) => kind !== "note");

    const keys = new Set(entries.map(({ key }) => key));
    for (const [key, node] of this.#drawn) {
      if (keys.has(key) && !isNewSpeaker) continue;
      node.remove();
      this.#drawn.delete(key);
    }
    const added = entries.filter((entry, index) => {
      if (this.#drawn.has(entry.key)) return false;
      const node = drawEntry(entry, speaker.user, this.actions);
      this.#list.insertBefore(node, this.#list.children.item(index));
      this.#drawn.set(entry.key, node);
      return true;
    });

    if (isNewSpeaker || (added.length > 0 && this.#isFollowing)) this.toEnd();
    else if (added.length > 0) this.#newMessages.hidden = false;
    if (!isNewSpeaker) this.#announce(added);
  }

  #noteScroll(): void {
    const { scrollTop, scrollHeight, clientHeight } = this.#scroller;
    if (scrollHeight - scrollTop - clientHeight < NEAR_END_PX) {
      this.#isFollowing = true;
      this.#newMessages.hidden = true;
    } else if (scrollTop < this.#scrolledPx) this.#isFollowing = false;
    this.#scrolledPx = scrollTop;
  }

  #announce(added: readonly TimelineEntry[]): void {
    const news = added.filter(({ kind }) => kind !== "typed");
    if (news.length === 0) return;
    this.#announcer.replaceChildren(
      ...news.map((entry) => el("p", {}, entry.kind === "message" ? entry.message.text : entry.text)),
    );
  }
}
