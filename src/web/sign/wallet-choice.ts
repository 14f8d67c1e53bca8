// The wallets to choose from, and which of them to put first.
import { button, type Child, el, note } from "../shared/dom.js";
import type { InstalledWallet } from "./find-wallets.js";
import { PRACTICE_KEY } from "./practice-wallet.js";
import type { Problem } from "./problem-words.js";
import { WALLETS } from "./words.js";

interface Option {
  readonly wallet: InstalledWallet;
  readonly label: string;
  /** `inUse` is the wallet that began the signing and must finish it. `usual` is the likely one for a first try. */
  readonly role?: "inUse" | "usual";
}

const isPractice = ({ key }: InstalledWallet): boolean => key === PRACTICE_KEY;

export function choiceOf(
  wallets: readonly InstalledWallet[],
  lastKey: string | undefined,
  problem: Problem | undefined,
  isMidSeries: boolean,
): Option[] {
  const last = wallets.find(({ key }) => key === lastKey);
  const inUse = problem?.remedy || isMidSeries ? last : undefined;
  const rank = (wallet: InstalledWallet): number => (wallet === inUse ? 0 : isPractice(wallet) ? 1 : 2);
  const next = problem ? (problem.remedy ?? "retry") : isMidSeries ? "resume" : "sign";
  return [...wallets]
    .sort((one, other) => rank(one) - rank(other))
    .map((wallet) => {
      const label = WALLETS[wallet === last ? next : "sign"](wallet.name);
      if (inUse) return { wallet, label, role: wallet === inUse ? "inUse" : undefined };
      return { wallet, label, role: isPractice(wallet) || wallets.length === 1 ? "usual" : undefined };
    });
}

function walletButton({ wallet, label, role }: Option, onChoose: (wallet: InstalledWallet) => void): HTMLElement {
  const blank = el("span", { class: "icon", "aria-hidden": "true" });
  const picture = wallet.icon === undefined ? blank : el("img", { class: "icon", src: wallet.icon, alt: "" });
  picture.addEventListener("error", () => picture.replaceWith(blank));
  const attributes = { class: `button wallet ${role ? "primary" : ""}` };
  return button(attributes, () => onChoose(wallet), picture, el("span", {}, label));
}

/** `options` is undefined while it is too early to say that there are none. */
export function drawChoice(
  options: readonly Option[] | undefined,
  onChoose: (wallet: InstalledWallet) => void,
): Child[] {
  if (!options) return [note(WALLETS.looking)];
  if (options.length === 0) return [];
  const [first, ...others] = options.map((option) => walletButton(option, onChoose));
  const hasPractice = options.some(({ wallet }) => isPractice(wallet));
  const explanation = note(hasPractice ? WALLETS.practiceExplanation : WALLETS.explanation);
  return options[0]?.role === "inUse"
    ? [first, others.length > 0 && el("h2", { class: "note" }, WALLETS.others), ...others, explanation]
    : [el("h2", {}, WALLETS.heading), first, ...others, explanation];
}
