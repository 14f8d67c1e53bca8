import type { Prize } from "../game/board-types.js";
import { ASTERIA, type Cell, formatCell, sameCell } from "../game/cell.js";
import { formatAda, LOVELACE_PER_ADA } from "../game/format-ada.js";
import { figureIn, isPrivateNetwork, type NetworkName } from "../schemas/network-name.js";

export function ada(lovelace: bigint): string {
  return `${formatAda(lovelace)} ADA`;
}

/** For a command line. With all six decimals it cannot be taken for thousands. */
export function typedAda(lovelace: bigint): string {
  return `${lovelace / LOVELACE_PER_ADA}.${String(lovelace % LOVELACE_PER_ADA).padStart(6, "0")}`;
}

/** Rounded up to a hundredth, for an amount that a player should have at least. */
export function roughAda(lovelace: bigint): string {
  return ada(((lovelace + 9999n) / 10_000n) * 10_000n);
}

export const goalName = (goal: Cell): string => (sameCell(goal, ASTERIA) ? "Asteria" : formatCell(goal));

export function count(amount: number, noun: string): string {
  return `${amount.toLocaleString("en-US")} ${noun}${amount === 1 ? "" : "s"}`;
}

const SPANS = [
  { seconds: 365 * 86_400, name: (amount: number) => count(amount, "year") },
  { seconds: 86_400, name: (amount: number) => count(amount, "day") },
  { seconds: 3600, name: (amount: number) => `${amount} h` },
  { seconds: 60, name: (amount: number) => `${amount} min` },
  { seconds: 1, name: (amount: number) => `${amount} s` },
];

/** In its two largest units: `6 min`, `5 min 30 s`, `2 days 3 h`. */
export function duration(ms: number): string {
  const total = Math.max(1, Math.ceil(ms / 1000));
  const first = SPANS.findIndex(({ seconds }) => total >= seconds);
  let left = total;
  return SPANS.slice(first, first + 2)
    .flatMap(({ seconds, name }) => {
      const amount = Math.floor(left / seconds);
      left -= amount * seconds;
      return amount > 0 ? name(amount) : [];
    })
    .join(" ");
}

/** A wait is over only once a block has passed its end. */
export function whenReached(timeMs: number, nowMs: number): string {
  return timeMs > nowMs ? `in ${duration(timeMs - nowMs)}` : "with the next block";
}

const POLICY_HEX_LENGTH = 56;
/** CIP-67 puts four bytes before the name, which say what kind of token it is. */
const CIP67_LABEL = /^0[0-9a-f]{6}0/;

export const prizePolicyOf = (unit: string): string => unit.slice(0, POLICY_HEX_LENGTH);

/** Whoever minted the token chose this, so show it as a user's text. A name that is not plain text shows as hex. */
export function tokenName(unit: string): string {
  const hex = unit.slice(POLICY_HEX_LENGTH);
  const name = Buffer.from(hex.replace(CIP67_LABEL, ""), "hex").toString();
  return /^[\x20-\x7e]+$/.test(name) ? name : `token ${(hex || unit).slice(0, 8)}…`;
}

const PRIZES_NAMED = 3;

export function prizeList(prizes: readonly Prize[]): string {
  const named = prizes
    .slice(0, PRIZES_NAMED)
    .map(({ unit, amount }) => `${amount.toLocaleString("en-US")} ${tokenName(unit)}`);
  return [...named, ...(prizes.length > PRIZES_NAMED ? [`${prizes.length - PRIZES_NAMED} more`] : [])].join(", ");
}

export function networkName(network: NetworkName): string {
  if (network === "devnet") return "the practice network";
  if (isPrivateNetwork(network)) return `the private network with magic ${figureIn(network, "magic")}`;
  return network === "mainnet" ? "Cardano mainnet" : `Cardano's ${network} test network`;
}

export function platformName(platform: string): string {
  return platform === "playground" ? "the playground" : platform.charAt(0).toUpperCase() + platform.slice(1);
}
