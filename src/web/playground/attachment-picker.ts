import { button, dynamic, el } from "../shared/dom.js";
import { ATTACHMENT } from "./words.js";

/** The largest board that the bot reads. In base 64 it still fits the body of `POST /chat`. */
const MAX_MIB = 4;

export interface AttachedFile {
  readonly name: string;
  readonly base64: string;
}

const clip = () => el("img", { class: "clip", src: "/static/clip.svg", alt: "" });

export function fileLabel(name: string): HTMLElement {
  return el("span", { class: "file" }, clip(), el("bdi", {}, name));
}

/** As bytes, not as text: spreadsheets save in several encodings, and the bot tells them apart. */
function readBase64(file: File): Promise<string | undefined> {
  return new Promise((resolve) => {
    const reader = new FileReader();
    reader.addEventListener("loadend", () => {
      resolve(typeof reader.result === "string" ? reader.result.split(",").pop() : undefined);
    });
    reader.readAsDataURL(file);
  });
}

/** The file that goes with the next line. */
export class AttachmentPicker {
  // No `accept`: phones know CSV under so many types that a filter greys out good files.
  readonly #picker = el("input", { type: "file", hidden: true });
  readonly button = button(
    { class: "button attach", "aria-label": ATTACHMENT.attach },
    () => this.#picker.click(),
    clip(),
  );
  readonly status = dynamic("div", { class: "attached", role: "status" });
  #file: AttachedFile | undefined;

  constructor(private readonly onAttached: () => void) {
    this.#picker.addEventListener("change", () => void this.#read());
  }

  allow(isAllowed: boolean): void {
    this.button.hidden = !isAllowed;
    if (!isAllowed) this.take();
  }

  /** Gives the file, and clears the selection. */
  take(): AttachedFile | undefined {
    const file = this.#file;
    this.#hold(undefined);
    return file;
  }

  async #read(): Promise<void> {
    const file = this.#picker.files?.item(0);
    // Otherwise, choosing the same file again after correcting it would not count as a change.
    this.#picker.value = "";
    if (!file) return;
    if (file.size === 0) return this.#hold(undefined, ATTACHMENT.empty);
    if (file.size > MAX_MIB * 1024 * 1024) return this.#hold(undefined, ATTACHMENT.tooLarge(MAX_MIB));
    const base64 = await readBase64(file);
    if (base64 === undefined) return this.#hold(undefined, ATTACHMENT.unreadable);
    this.#hold({ name: file.name, base64 });
    this.onAttached();
  }

  #hold(file: AttachedFile | undefined, refusal?: string): void {
    this.#file = file;
    this.status.show([file?.name, refusal], () =>
      file ? [fileLabel(file.name), button({ class: "button" }, () => this.take(), ATTACHMENT.remove)] : [refusal],
    );
  }
}
