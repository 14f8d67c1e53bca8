import { propertyOf, textPropertyOf } from "../shared/untrusted-values.js";
import { WALLETS } from "./words.js";

const MAX_NAME_CHARACTERS = 32;
const LAST_WALLET_KEY = "asteria-last-wallet";

export interface InstalledWallet {
  /** Its name in `window.cardano`. */
  readonly key: string;
  readonly name: string;
  /** A `data:` image, so that showing it tells nobody that the page was opened. */
  readonly icon: string | undefined;
  readonly provider: unknown;
}

/** Without control characters, which could turn the words around the name back to front. */
function tidy(name: string): string {
  const letters = [...name.replace(/\s+/g, " ").replace(/\p{C}/gu, "").trim()];
  return letters.length > MAX_NAME_CHARACTERS ? `${letters.slice(0, MAX_NAME_CHARACTERS).join("")}…` : letters.join("");
}

function read(key: string, provider: unknown): InstalledWallet[] {
  if (typeof propertyOf(provider, "enable") !== "function") return [];
  const icon = textPropertyOf(provider, "icon")?.trim();
  const name = tidy(textPropertyOf(provider, "name") ?? "") || tidy(key) || WALLETS.unnamed;
  return [{ key, name, icon: icon && /^data:image\//i.test(icon) ? icon : undefined, provider }];
}

function isAlias(one: InstalledWallet, other: InstalledWallet): boolean {
  return (
    one.provider === other.provider ||
    one.name.toLowerCase() === other.name.toLowerCase() ||
    (one.icon !== undefined && one.icon === other.icon)
  );
}

/** Which of a wallet's aliases to keep. One that also has an interface of its own marks the standard one in its key. */
function rank({ key, name }: InstalledWallet): number {
  if (/cip30/i.test(key)) return 0;
  return name.toLowerCase().startsWith(key.toLowerCase()) ? 1 : 2;
}

/** The CIP-30 wallets in the page just now, each once, by name. More may arrive at any time. */
export function findWallets(): InstalledWallet[] {
  const cardano = propertyOf(window, "cardano");
  return Object.getOwnPropertyNames(Object(cardano))
    .flatMap((key) => read(key, propertyOf(cardano, key)))
    .sort((one, other) => rank(one) - rank(other))
    .filter((wallet, index, all) => all.findIndex((other) => isAlias(wallet, other)) === index)
    .sort((one, other) => one.name.localeCompare(other.name));
}

/** The key of the wallet that was last chosen in this browser. */
export function recallWallet(): string | undefined {
  try {
    return localStorage.getItem(LAST_WALLET_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

export function rememberWallet(key: string): void {
  try {
    localStorage.setItem(LAST_WALLET_KEY, key);
  } catch {
    // Storage is turned off or full, so after a reload the user picks the wallet from the list.
  }
}
