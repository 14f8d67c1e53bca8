// The elements of the signing page. Each is a function of its data.

import { type Child, el, externalLink, note } from "../shared/dom.js";
import type { CostRow, PayeeRow, SigningView } from "../signing-and-playground-protocol.js";
import { PROBLEMS, type Problem } from "./problem-words.js";
import { OUTCOMES, PROGRESS, SIGNING_PAGE } from "./words.js";

export type Tone = "busy" | "good" | "waiting" | "bad";

export function notice(tone: Tone, title: string, ...children: readonly Child[]): HTMLElement {
  const mark = el("span", { class: "mark", "aria-hidden": "true" });
  return el("div", { class: `notice ${tone}` }, mark, el("h2", {}, title), ...children);
}

export function problemNotice(problem: Problem, isMidSeries: boolean): HTMLElement {
  const { title, text, seriesText = text, isUnsent, quote, remedy } = problem;
  const words = el("p", {}, isUnsent && `${PROBLEMS.unsent(isMidSeries)} `, isMidSeries ? seriesText : text);
  const said = quote ? note(PROBLEMS.quote(quote)) : undefined;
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
  return notice(
    TONES[state],
    OUTCOMES.titles[state],
    el("p", {}, status),
    state === "blocked" && note(OUTCOMES.blockedNote),
  );
}

export function receipt(txHash: string, explorerUrl: string | undefined): Child[] {
  return [
    note(OUTCOMES.transaction, " ", el("code", {}, txHash)),
    explorerUrl && externalLink(explorerUrl, { class: "button" }, OUTCOMES.explorer),
  ];
}

export function costTable(caption: string, cost: SigningView["cost"]): HTMLElement {
  const row = ({ label, amount, note: remark }: CostRow) =>
    el("tr", {}, el("th", { scope: "row" }, label, remark && el("small", {}, remark)), el("td", {}, amount));
  return el(
    "table",
    { class: "cost" },
    el("caption", {}, caption),
    el("tbody", {}, ...(cost?.lines ?? []).map(row)),
    el("tfoot", {}, row(cost?.total ?? SIGNING_PAGE.free)),
  );
}

function tokenLine({ amount, name, policy }: PayeeRow["tokens"][number]): HTMLElement {
  const policyNote = el("small", {}, SIGNING_PAGE.policy, el("code", {}, policy));
  return el("p", { class: "token" }, SIGNING_PAGE.token(amount), el("bdi", {}, name), policyNote);
}

export function payeeList(payees: readonly PayeeRow[]): Child[] {
  const items = payees.map(({ name, address, amount, tokens }) => {
    const payee = name !== undefined && el("bdi", {}, name);
    const receives = el("p", { class: "receives" }, el("strong", {}, amount), SIGNING_PAGE.to, payee);
    return el("li", {}, receives, el("code", {}, address), ...tokens.map(tokenLine));
  });
  return [el("h2", {}, SIGNING_PAGE.payees), el("ol", {}, ...items)];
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
