// Reads a manifest from what a moderator typed, pasted or attached. Nothing here is trusted yet, and nothing is fetched.
import { decodeLines } from "../../game/csv/decode-lines.js";
import { isRefusal } from "../../game/refusal.js";
import type { Blueprint } from "../blueprint.js";
import { MAX_NAME_CHARACTERS, type Manifest, manifestSchema } from "../manifest.js";
import { NAMED_MANIFESTS } from "./built-in-manifests.js";
import { CODE_PREFIX, readShareCode } from "./share-code.js";

/** The largest manifest, indented and saved as UTF-16, fits. */
export const MAX_MANIFEST_BYTES = 64 * 1024;
const MOST_FAULTS = 3;

export interface FieldFault {
  /** Such as `rules.tankFuel`. */
  readonly field: string;
  readonly problem: string;
}

export type TextRefusal =
  | { readonly refused: "not-text" | "empty" | "is-link" | "bad-code" | "cut-short" | "bad-json" | "not-a-manifest" }
  | { readonly refused: "unknown-name" | "other-format" }
  | { readonly refused: "bad-fields"; readonly faults: readonly FieldFault[]; readonly more: number };

function parseJson(text: string): { value: unknown } | undefined {
  // A phone or a word processor may have bent the quotes and changed the spaces.
  for (const attempt of [text, text.replace(/[“”„]/g, '"').replace(/\s/g, " ")]) {
    try {
      return { value: JSON.parse(attempt) };
    } catch {}
  }
  return undefined;
}

function readJson(text: string): Manifest | TextRefusal {
  const json = parseJson(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  if (!json) return { refused: text.split("{").length > text.split("}").length ? "cut-short" : "bad-json" };
  const { value } = json;
  if (typeof value !== "object" || value === null || !("format" in value)) return { refused: "not-a-manifest" };
  if (typeof value.format === "number" && value.format > 1) return { refused: "other-format" };

  const result = manifestSchema.safeParse(value, {
    error: ({ input }) => (input === undefined ? "is missing" : undefined),
  });
  if (result.success) return result.data;
  // Paths and messages come from the schema, and never quote the input.
  const faults = result.error.issues.map(({ path, message }) => ({ field: path.join("."), problem: message }));
  const shown = faults.slice(0, MOST_FAULTS);
  return { refused: "bad-fields", faults: shown, more: faults.length - shown.length };
}

/** JSON, a share code or a shipped manifest's name, with or without a code fence or a copied message around it. */
export function readManifest(blueprint: Blueprint, source: string | Uint8Array): Manifest | TextRefusal {
  const lines = decodeLines(typeof source === "string" ? Buffer.from(source) : source);
  if (isRefusal(lines)) return { refused: "not-text" };
  const text = lines.join("\n").trim();
  if (text === "") return { refused: "empty" };
  if (/\{\s*["“”„]|^(?:```\w*\s*)?\{/.test(text)) return readJson(text);

  const at = text.toLowerCase().indexOf(CODE_PREFIX);
  if (at >= 0 && !text.slice(0, at).match(/:\/\/\S*$/)) {
    // A mail program may have broken it over lines, and words may follow it.
    const parts = /^[0-9a-z]+(?:\s+[0-9a-z]+){0,9}/i.exec(text.slice(at))?.[0].split(/\s+/) ?? [];
    for (let length = 1; length <= parts.length; length++) {
      const manifest = readShareCode(blueprint, parts.slice(0, length).join(""));
      if (manifest) return manifest;
    }
    return { refused: "bad-code" };
  }
  if (/:\/\/|^www\./i.test(text)) return { refused: "is-link" };
  const named = NAMED_MANIFESTS.get(text.toLowerCase().replace(/[\s_\u2010-\u2015]+/g, "-"));
  return named ?? { refused: typeof source === "string" ? "unknown-name" : "not-a-manifest" };
}

/**
 * Cleans an imported round's name: one line, with no invisible characters and none that change the text's direction.
 */
export function tidyRoundName(name: string): string {
  // The joiners stay, because Persian and emoji need them.
  const tidy = name.replace(/(?![\u200c\u200d])[\p{Cf}\p{Cs}]/gu, "").replace(/[\p{Cc}\s]+/gu, " ");
  const clipped = [...tidy.trim()].slice(0, MAX_NAME_CHARACTERS).join("").trim();
  return /[\p{L}\p{N}\p{S}\p{P}]/u.test(clipped) ? clipped : "Imported round";
}
