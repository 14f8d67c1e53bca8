import type { Settings } from "../settings/settings.js";

/** `wrong` stops the bot or its players. A `warning` is worth a look, and may be meant. */
export type Verdict = "ok" | "warning" | "wrong" | "skipped";

export interface Finding {
  readonly verdict: Verdict;
  /** The setting that it is about. */
  readonly subject: string;
  readonly text: string;
  readonly fix?: string;
}

export function about(subject: string) {
  return {
    ok: (text: string): Finding => ({ verdict: "ok", subject, text }),
    skipped: (text: string): Finding => ({ verdict: "skipped", subject, text }),
    warning: (text: string, fix: string): Finding => ({ verdict: "warning", subject, text, fix }),
    wrong: (text: string, fix: string): Finding => ({ verdict: "wrong", subject, text, fix }),
  };
}

/** What every check is given. */
export interface Visit {
  readonly settings: Settings;
  /** Settings that could not be read. `settings` has their defaults, which must not be tried in their place. */
  readonly faults: ReadonlyMap<string, string>;
  readonly wallMs: () => number;
  /** How long any one server gets to answer. */
  readonly timeoutMs: number;
}

/** What the data folder tells the other checks. */
export interface Resident {
  readonly isRunning: boolean;
  readonly botId?: string | undefined;
  readonly lastWebhookMs?: number | undefined;
}

/** The finding that stands for a check which needs a setting that could not be read. */
export function blocked({ faults }: Visit, subject: string, ...needs: string[]): Finding[] | undefined {
  if (faults.has(subject)) return [];
  const fault = needs.find((name) => faults.has(name));
  return fault === undefined ? undefined : [about(subject).skipped(`Not checked until ${fault} is right.`)];
}
