// The words of the signing page that do not come from the bot. Those for failed attempts are in problem-words.ts.
import type { SigningView } from "../signing-and-playground-protocol.js";

function clock(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  return `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;
}

/** Rounded coarsely, because the bot only guesses. */
function roughly(ms: number): string {
  if (ms < 7500) return "a few seconds";
  if (ms < 55_000) return `about ${Math.round(ms / 10_000) * 10} seconds`;
  return ms < 90_000 ? "about a minute" : `about ${Math.round(ms / 60_000)} minutes`;
}

export const SIGNING_PAGE = {
  brand: "Asteria",
  tab: (title: string): string => `${title} · Asteria`,
  loading: "Loading…",
  offline: "No connection to the bot. This page keeps trying.",
  slowedDown: "The bot is busy. This page tries again in a moment.",
  round: (name: string): string => `Round ${name}`,
  network: ({ id, name, practice }: SigningView["network"]): string => {
    if (practice) return "Practice · play money";
    return id === 1 ? `${name} · real ADA` : `${name} · test ADA`;
  },
  cost: "Cost",
  exactCost: "Exact cost",
  estimatedCost: "Estimated cost",
  transactionCost: "Exact cost of this transaction",
  restCost: "Estimated cost of the rest",
  free: { label: "You pay", amount: "nothing" },
  payees: "Who receives what",
  to: " to ",
  token: (amount: string): string => `and ${amount} × `,
  policy: "Policy ",
  whose: { chat: "Is this you?", application: "Did you ask for this?" },
  board: "The board as it stands, with Asteria, the ships and the fuel pellets",
  map: "Open the live map",
  linkLeft: (ms: number): string =>
    ms > 60_000 ? `This link works for another ${Math.ceil(ms / 60_000)} min.` : "This link expires within a minute.",
  safety: "Your keys stay in your wallet. This page never asks for your recovery phrase.",
} as const;

export const WALLETS = {
  heading: "Choose your wallet",
  others: "Other wallets",
  looking: "Looking for your wallet…",
  explanation: "Your wallet asks you first. Nothing happens until you approve it there.",
  practiceExplanation: "The practice wallet holds play money and signs at once.",
  practiceName: "Practice wallet",
  practiceRefuses: "The practice wallet signs only what this link was made for.",
  unnamed: "Unnamed wallet",
  sign: (name: string): string => `Sign with ${name}`,
  retry: (name: string): string => `Try again with ${name}`,
  signAgain: (name: string): string => `Sign again with ${name}`,
  resume: (name: string): string => `Continue with ${name}`,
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
  slowedDown: (ms: number): string => `The bot is busy. Going on in ${Math.ceil(ms / 1000)} s.`,
  prepare: () => ({ title: "Getting it ready", text: "The bot is preparing what you will sign." }),
  sign: (name: string) => ({
    title: `Approve it in ${name}`,
    text: "Check what your wallet shows, then sign. If nothing has appeared, open the wallet.",
  }),
  catchUp: (name: string) => ({
    title: `${name} needs a block to catch up`,
    text: "It cannot sign until it has seen your last transaction. Keep this page open: it tries again by itself.",
  }),
  catchUpLeft: (ms: number): string => `Waiting for up to ${clock(Math.max(0, ms))}`,
  send: () => ({ title: "Sending", text: "Your signature is on its way. Keep this page open for a moment." }),
  check: () => ({
    title: "Checking whether it arrived",
    text: "The connection dropped, but your signature may have got through. Keep this page open, and do not sign again.",
  }),
} as const;

export const QUEUE = {
  place: (ahead: number): string => (ahead === 1 ? "You are next" : `${ahead} players are ahead of you`),
  why: "Only one player can sign at a time. Keep this page open and be ready: your wallet asks you when it is your turn, and turns are short.",
  wait: (ms: number): string => `Your turn comes in ${roughly(ms)}.`,
  leave: "Leave the queue",
  turnLeft: (ms: number, waiting: number): string =>
    `${Math.ceil(ms / 1000)} s left to sign. ${waiting === 1 ? "1 other player is" : `${waiting} other players are`} waiting.`,
  turnOver: "Your turn is over. If you sign too late, you pay nothing and this page queues you again.",
} as const;

type Count = NonNullable<SigningView["progress"]>;

export const SERIES = {
  label: "Transactions sent",
  signing: ({ sent, total }: Count): string => `Transaction ${sent + 1} of about ${total}`,
  resting: ({ sent, total }: Count): string => {
    if (sent === total) return sent === 1 ? "1 transaction sent" : `All ${sent} transactions sent`;
    if (sent > 0) return `${sent} of about ${total} transactions sent`;
    return total === 1 ? "1 transaction to sign" : `About ${total} transactions to sign`;
  },
  pause: "Pause",
  pausing: "Pausing…",
} as const;

export const OUTCOMES = {
  titles: {
    blocked: "Not just now",
    pending: "On its way",
    done: "Done",
    failed: "It did not work",
    expired: "Link expired",
    cancelled: "Cancelled",
  },
  blockedNote: "This page keeps checking. If that changes before the link expires, you can sign here.",
  unknown: "This link has expired, or part of it is missing. Ask for a new one where you got it.",
  transaction: "Transaction",
  explorer: "View the transaction",
} as const;

export const HELP = {
  noWallet: "No wallet in this browser",
  otherWallet: "Use a wallet that is not listed",
  introduction: "To sign, open this page where your Cardano wallet is.",
  appHeading: "Wallet app on this phone",
  open: "Open in my wallet app",
  appNote:
    "Not every wallet answers this button. If nothing happens, or this page is open inside another app, copy the link.",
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
    "No wallet yet? It is an app or browser extension that holds your ADA, such as Eternl, Lace or VESPR. Set one up, add some ADA, and ask for a new link.",
} as const;
