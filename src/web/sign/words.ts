// Every word of the signing page that does not come from the bot.
import type { SigningView } from "../protocol.js";

const NOTHING_SENT = "Nothing was sent, and it cost nothing.";

function clock(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

export const PAGE = {
  brand: "Asteria",
  tab: (title: string): string => `${title} · Asteria`,
  loading: "Loading…",
  offline: "No connection to the bot. This page keeps trying.",
  round: (name: string): string => `Round ${name}`,
  network: ({ id, name, practice }: SigningView["network"]): string => {
    if (practice) return "Practice · play money";
    return id === 1 ? `${name} · real ADA` : `${name} · test ADA`;
  },
  cost: "Cost",
  exactCost: "Exact cost",
  estimatedCost: "Estimated cost",
  free: { label: "You pay", amount: "nothing" },
  whose: "Is this you?",
  board: "The board as it stands, with Asteria, the ships and the fuel pellets",
  linkLeft: (ms: number): string =>
    ms > 60_000 ? `This link works for another ${Math.ceil(ms / 60_000)} min.` : "This link expires within a minute.",
  safety: "Your keys stay in your wallet. This page never asks for your recovery phrase.",
} as const;

export const WALLETS = {
  heading: "Choose your wallet",
  looking: "Looking for your wallet…",
  explanation: "Your wallet asks you first. Nothing happens until you approve it there.",
  practiceExplanation: "The practice wallet holds play money and signs at once.",
  practiceName: "Practice wallet",
  practiceRefuses: "The practice wallet signs only what this link was made for.",
  unnamed: "Unnamed wallet",
  sign: (name: string): string => `Sign with ${name}`,
  retry: (name: string): string => `Try again with ${name}`,
  signAgain: (name: string): string => `Sign again with ${name}`,
} as const;

export const PROGRESS = {
  label: "Progress",
  stages: ["Connect", "Sign", "Send", "Confirm"],
  cancel: "Cancel",
  timeLeft: (ms: number): string => `Time left to sign: ${clock(ms)}`,
  timeUp: "The time to sign is up. If it is too late, you pay nothing and can sign again.",
  connect: (name: string) => ({
    title: `Connecting to ${name}`,
    text: "If your wallet asks, allow this page to connect. Connecting costs nothing.",
  }),
  prepare: () => ({ title: "Getting it ready", text: "The bot is preparing what you will sign." }),
  sign: (name: string) => ({
    title: `Approve it in ${name}`,
    text: "Check what your wallet shows, then sign. If nothing has appeared, open the wallet.",
  }),
  send: () => ({ title: "Sending", text: "Your signature is on its way. Keep this page open for a moment." }),
  check: () => ({
    title: "Checking whether it arrived",
    text: "The connection dropped, but your signature may have got through. Keep this page open, and do not sign again.",
  }),
} as const;

export const OUTCOMES = {
  titles: {
    blocked: "Not just now",
    pending: "On its way",
    done: "Done",
    failed: "It did not work",
    expired: "Link expired",
  },
  blockedNote: "This page keeps checking. If that changes before the link expires, you can sign here.",
  unknown: "This link has expired, or part of it is missing. Type the command again in the chat for a new one.",
  transaction: "Transaction",
  explorer: "View the transaction",
} as const;

export interface Problem {
  readonly title: string;
  readonly text: string;
  /** What the wallet itself said. */
  readonly quote?: string;
  /** Nothing is wrong: the same wallet only has to sign once more. */
  readonly needsSecondSignature?: boolean;
}

const REFUSAL_TITLES = new Map([
  ["wrong-network", "Wrong network"],
  ["too-little-ada", "Not enough ADA"],
  ["no-collateral", "Not enough ADA"],
  ["no-pilot", "Not this wallet's ship"],
  ["stale-build", "One more signature"],
  ["too-fast", "Too many tries"],
]);

export const PROBLEMS = {
  refused: (code: string, text: string): Problem => ({
    title: REFUSAL_TITLES.get(code) ?? "That did not work",
    text,
    needsSecondSignature: code === "stale-build",
  }),
  turnedAway: {
    title: "One more signature",
    text: "The network did not take that transaction, so it cost nothing. Sign once more.",
    needsSecondSignature: true,
  },
  unreachable: {
    title: "No connection",
    text: `The bot could not be reached. ${NOTHING_SENT} Check your connection and try again.`,
  },
  cancelled: { title: "Cancelled", text: `${NOTHING_SENT} If your wallet is still asking, decline there.` },
  declined: { title: "You declined to sign", text: `${NOTHING_SENT} You can try again, or just close this page.` },
  notConnected: {
    title: "The wallet did not connect",
    text: "Unlock your wallet, try again, and allow this page to connect when it asks. Connecting costs nothing.",
  },
  accountChanged: {
    title: "The wallet's account changed",
    text: `${NOTHING_SENT} Open the account that you want to play with, and try again.`,
  },
  cannotSign: {
    title: "This wallet cannot sign it",
    text: `${NOTHING_SENT} Check that the right account is open. With a hardware wallet, connect and unlock the device.`,
  },
  cannotSignMessage: {
    title: "This wallet cannot sign messages",
    text: "Try another wallet or account. Or just play: your first signed game action links the wallet too.",
  },
  unreadable: {
    title: "The wallet's answer cannot be used",
    text: `${NOTHING_SENT} Try another wallet or account.`,
  },
  tooManyCoins: {
    title: "This wallet is too large to read",
    text: "It holds more separate coins and tokens than the bot can take in. Play from an account that holds fewer.",
  },
  walletFault: { title: "The wallet had a problem", text: `${NOTHING_SENT} Unlock the wallet and try again.` },
  quote: (text: string): string => `The wallet said: ${text}`,
} as const;

export const HELP = {
  noWallet: "No wallet in this browser",
  otherWallet: "Use a wallet that is not listed",
  introduction: "To sign, open this page where your Cardano wallet is.",
  appHeading: "Wallet app on this phone",
  open: "Open in my wallet app",
  appNote:
    "Not every wallet answers this button. If nothing happens, or you are inside Discord or Telegram, copy the link.",
  copyHeading: "Any wallet",
  copyNote: "Paste the link into your wallet app's own browser, or into the browser that has your wallet extension.",
  link: "Link to this page",
  copy: "Copy link",
  copied: "Copied.",
  copyByHand: "The link is selected. Copy it from the box.",
  qrHeading: "Wallet on another device",
  qrNote: "Scan this with that device's camera.",
  qrLocal: "This link works only on the computer that runs the bot. To reach it from a phone, set PUBLIC_URL.",
  qr: "QR code of the link to this page",
  private: "Keep this link private. Whoever has it can sign in your name with their own wallet.",
  newcomer:
    "No wallet yet? It is an app or browser extension that holds your ADA, such as Eternl, Lace or VESPR. Set one up, add some ADA, and type the command again.",
} as const;
