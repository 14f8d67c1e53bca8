// A person, an amount of ADA and a message, as in `@bob 5,5 ada thanks!`. A comma may be a decimal point here.
import type { InputRefusal } from "../../words/help-and-input-errors.js";
import type { Option } from "../command-definition.js";
import { normalise } from "./normalise-text.js";

const WORD = /["“„«][^"“”«»]*["“”»]|\S+/g;
const BEGINS_AMOUNT = /^(?:amount[:=]|₳|[$€£+-]?[.,]?\d)/i;
/** Only a unit shows that groups such as `1 500` are one amount. */
const WITH_UNIT = /^(?:₳\s*)?[^\s\p{L}]+(?:\s\p{Nd}{3}[^\s\p{L}]*)*\s*(?:t?ada|₳)[,.!:;]*(?!\S)/iu;
const BARE = /^(?:₳\s*)?\S*/u;
const PERSON_AFTER = /^(?:person\s*[:=]\s*(\S+)|(?:to\s+)?(<@\d+>|@\w+)[,.!:;]*(?!\S))/i;

function amountIndexIn(text: string): number {
  const words = [...text.matchAll(WORD)];
  const named = /^person\s*[:=]/i.test(text) ? words.find(([word]) => /^amount[:=]/i.test(word)) : undefined;
  // With no number in sight, the second word is what the error should quote.
  return (named ?? words.find(([word]) => BEGINS_AMOUNT.test(normalise(word))) ?? words[1])?.index ?? text.length;
}

/** The options are the person, the amount and the message. The person may be missing, or follow the amount. */
export function splitPayment(options: readonly Option[], rest: string): Map<string, string> | InputRefusal {
  const text = rest.trim();
  const at = amountIndexIn(text);
  const fromAmount = text.slice(at).replace(/^amount[:=]\s*/i, "");
  const [withUnit] = WITH_UNIT.exec(fromAmount) ?? [];
  const amount = withUnit ?? BARE.exec(fromAmount)?.[0] ?? "";
  const after = fromAmount.slice(amount.length).trim();
  if (!withUnit && /^[.,]?\p{Nd}/u.test(after)) {
    return { refused: "runs-on", typed: `${amount} ${after.split(/\s/)[0]}` };
  }

  const before = text
    .slice(0, at)
    .replace(/^(?:person\s*[:=]|to\s)/i, "")
    .trim()
    .replace(/[,:;]$/, "")
    .replace(/^["“„«](.*)["“”»]$/s, "$1");
  const [marker = "", named, mentioned] = (before === "" && PERSON_AFTER.exec(after)) || [];
  const message = after.slice(marker.length).replace(/^\s*message\s*[:=]/i, "");
  const values = [named ?? mentioned ?? before, amount.replace(/[,.!:;]+$/, ""), message];
  return new Map(options.map(({ name }, index) => [name, values[index] ?? ""]));
}
