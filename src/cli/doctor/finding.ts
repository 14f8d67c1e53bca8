import type { Settings } from "../settings/settings.js";

/** `wrong` stops the bot or its players. A `warning` should be checked, but may be intended. */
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
export interface CheckContext {
  readonly settings: Settings;
  /** Settings that could not be read. `settings` has their defaults, which must not be tried in their place. */
  readonly faults: ReadonlyMap<string, string>;
  readonly wallMs: () => number;
  /** How long any one server gets to answer. */
  readonly timeoutMs: number;
}

/** What the data folder tells the other checks. */
export interface FolderState {
  readonly isRunning: boolean;
  readonly network?: string | undefined;
  readonly botId?: string | undefined;
  readonly lastWebhookMs?: number | undefined;
}

/** Returns what to report instead of running a check, if the check needs a setting that is invalid. */
export function blocked({ faults }: CheckContext, subject: string, ...needs: string[]): Finding[] | undefined {
  if (faults.has(subject)) return [];
  const fault = needs.find((name) => faults.has(name));
  return fault === undefined ? undefined : [about(subject).skipped(`Not checked until ${fault} is right.`)];
}
