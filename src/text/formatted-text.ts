/**
 * A piece of a message, free of any platform's markup. A plain string is always literal text: adapters escape it.
 */
export type Span =
  | string
  | { readonly bold: string }
  | { readonly code: string }
  /** Something that a user chose or typed. It must show as typed, and never become a ping, link or command. */
  | { readonly user: string }
  /** A command for the reader to type, without its slash: `ship move 5 -2`. */
  | { readonly command: string }
  /** A moment, shown in the reader's time zone where the platform can. */
  | { readonly atMs: number };

export type Text = readonly Span[];

type Part = Span | Text | number;

/** Template tag that joins spans, texts and numbers into a text. */
export function t(strings: TemplateStringsArray, ...parts: readonly Part[]): Text {
  return strings
    .flatMap((literal, index): Span[] => {
      const part = parts[index] ?? "";
      return [literal, typeof part === "number" ? String(part) : part].flat();
    })
    .filter((span) => span !== "");
}

/** Puts each text on a line of its own, leaving out the absent ones. */
export function lines(...texts: readonly (Text | string | undefined | false)[]): Text {
  return texts
    .filter((text) => text !== undefined && text !== false)
    .flatMap((text, index): Span[] => [index === 0 ? [] : "\n", text].flat());
}

/** A moment for readers whose time zone is unknown: `2026-12-20 18:30 UTC`. */
export function formatUtc(atMs: number, toThe: "minute" | "second" = "minute"): string {
  const length = toThe === "minute" ? 16 : 19;
  return `${new Date(atMs).toISOString().slice(0, length).replace("T", " ")} UTC`;
}

/** A span without its styling. */
export function plainSpan(span: Span): string {
  if (typeof span === "string") return span;
  if ("bold" in span) return span.bold;
  if ("code" in span) return span.code;
  if ("user" in span) return span.user;
  if ("command" in span) return `/${span.command}`;
  return formatUtc(span.atMs);
}

export function plain(text: Text): string {
  return text.map(plainSpan).join("");
}
