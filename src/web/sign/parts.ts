// The pieces of the signing page, each drawn from plain facts.
import type { CostRow, PayeeRow, SigningView } from "../protocol.js";
import { button, type Child, el, linkAway } from "../shared/dom.js";
import { PROBLEMS, type Problem } from "./problem-words.js";
import type { Wallet } from "./wallets.js";
import { OUTCOMES, PAGE, PROGRESS } from "./words.js";

export type Tone = "busy" | "good" | "waiting" | "bad";

export function notice(tone: Tone, title: string, ...children: readonly Child[]): HTMLElement {
  const mark = el("span", { class: "mark", "aria-hidden": "true" });
  return el("div", { class: `notice ${tone}` }, mark, el("h2", {}, title), ...children);
}

export function problemNotice(problem: Problem, isMidChore: boolean): HTMLElement {
  const { title, text, choreText = text, isUnsent, quote, remedy } = problem;
  const words = el("p", {}, isUnsent && `${PROBLEMS.unsent(isMidChore)} `, isMidChore ? choreText : text);
  const said = quote ? el("p", { class: "note" }, PROBLEMS.quote(quote)) : undefined;
  return notice(remedy ? "waiting" : "bad", title, words, said);
}

const TONES = {
  blocked: "waiting",
  pending: "busy",
  done: "good",
  failed: "bad",
  expired: "waiting",
  cancelled: "waiting",
} as const;

export function outcomeNotice(state: keyof typeof TONES, status: string | undefined): HTMLElement {
  const note = state === "blocked" && el("p", { class: "note" }, OUTCOMES.blockedNote);
  return notice(TONES[state], OUTCOMES.titles[state], el("p", {}, status), note);
}

export function receipt(txHash: string, explorerUrl: string | undefined): Child[] {
  return [
    el("p", { class: "note" }, OUTCOMES.transaction, " ", el("code", {}, txHash)),
    explorerUrl && linkAway(explorerUrl, { class: "button" }, OUTCOMES.explorer),
  ];
}

export function costTable(caption: string, cost: SigningView["cost"]): HTMLElement {
  const row = ({ label, amount, note }: CostRow) =>
    el("tr", {}, el("th", { scope: "row" }, label, note && el("small", {}, note)), el("td", {}, amount));
  return el(
    "table",
    { class: "cost" },
    el("caption", {}, caption),
    el("tbody", {}, ...(cost?.lines ?? []).map(row)),
    el("tfoot", {}, row(cost?.total ?? PAGE.free)),
  );
}

export function payeeList(payees: readonly PayeeRow[]): Child[] {
  const items = payees.map(({ name, address, amount, tokens }) =>
    el(
      "li",
      {},
      el("p", { class: "receives" }, el("strong", {}, amount), PAGE.to, name !== undefined && el("bdi", {}, name)),
      el("code", {}, address),
      ...tokens.map((token) =>
        el(
          "p",
          { class: "token" },
          PAGE.token(token.amount),
          el("bdi", {}, token.name),
          el("small", {}, PAGE.policy, el("code", {}, token.policy)),
        ),
      ),
    ),
  );
  return [el("h2", {}, PAGE.payees), el("ol", {}, ...items)];
}

/** `reached` counts the stages that are over. */
export function stages(reached: number, kind: SigningView["kind"]): HTMLElement {
  // A message goes into no block, so it has nothing to confirm.
  const names = kind === "message" ? PROGRESS.stages.slice(0, -1) : PROGRESS.stages;
  const items = names.map((name, index) =>
    el("li", { class: index < reached && "over", "aria-current": index === reached && "step" }, name),
  );
  return el("ol", { class: "stages", "aria-label": PROGRESS.label }, ...items);
}

export function walletButton({ icon }: Wallet, label: string, isPrimary: boolean, onPress: () => void): HTMLElement {
  const blank = el("span", { class: "icon", "aria-hidden": "true" });
  const picture = icon === undefined ? blank : el("img", { class: "icon", src: icon, alt: "" });
  picture.addEventListener("error", () => picture.replaceWith(blank));
  return button({ class: `button wallet ${isPrimary ? "primary" : ""}` }, onPress, picture, el("span", {}, label));
}
