// What the signing page says when a try ends without a signature.

export interface Problem {
  readonly title: string;
  readonly text: string;
  /** Starts by saying that the transaction was not sent. */
  readonly isUnsent?: boolean;
  /** In place of `text` in the middle of a series of transactions, which must not be left half done. */
  readonly seriesText?: string;
  /** What the wallet itself said. */
  readonly quote?: string;
  /** Set when nothing is wrong with the wallet: what it has to do next. */
  readonly remedy?: "signAgain" | "resume" | "retry";
}

/** By the code of the bot's refusal. */
const REFUSALS = new Map<string, Pick<Problem, "title" | "remedy">>([
  ["wrong-network", { title: "Wrong network" }],
  ["too-little-ada", { title: "Not enough ADA" }],
  ["no-collateral", { title: "Not enough ADA" }],
  ["too-large", { title: "Too many coins and tokens" }],
  ["too-many-outputs", { title: "Too many small coins" }],
  ["no-pilot", { title: "Not this wallet's ship" }],
  ["bad-signature", { title: "This signature cannot be used" }],
  ["stale-build", { title: "One more signature", remedy: "signAgain" }],
  ["action-changed", { title: "This request has changed" }],
  ["too-fast", { title: "Too many tries", remedy: "retry" }],
  ["chain-unreachable", { title: "Cardano is out of reach", remedy: "retry" }],
]);

export const PROBLEMS = {
  refused: (code: string, text: string): Problem => ({
    ...(REFUSALS.get(code) ?? { title: "That did not work" }),
    text: code === "chain-unreachable" ? `${text} Your wallet and its ADA are not affected.` : text,
  }),
  reopened: (why = "The network did not take that transaction, so it cost nothing. Sign once more."): Problem => ({
    title: "One more signature",
    text: why,
    remedy: "signAgain",
  }),
  unsent: (isMidSeries: boolean): string =>
    isMidSeries
      ? "This transaction was not sent. Those before it still count, and nothing is paid twice."
      : "Nothing was sent, and it cost nothing.",
  paused: (isWalletAsking: boolean): Problem => ({
    title: "Paused",
    text: `What was sent still counts, and nothing is paid twice.${isWalletAsking ? " If your wallet is still asking, decline there." : ""}`,
    remedy: "resume",
  }),
  changed: {
    title: "This request has changed",
    isUnsent: true,
    text: "The application changed it while this page was open. Read it again before you sign.",
  },
  leftQueue: {
    title: "You left the queue",
    isUnsent: true,
    text: "You can join it again, at the back.",
    remedy: "retry",
  },
  unreachable: {
    title: "No connection",
    isUnsent: true,
    text: "The bot could not be reached. Check your connection and try again.",
  },
  cancelled: { title: "Cancelled", isUnsent: true, text: "If your wallet is still asking, decline there." },
  stoppedWaiting: {
    title: "Cancelled",
    isUnsent: true,
    text: "Try again once your wallet shows your last transaction.",
    remedy: "retry",
  },
  declined: {
    title: "You declined to sign",
    isUnsent: true,
    text: "You can try again, or just close this page.",
    seriesText: "Try again to finish the rest.",
  },
  notConnected: {
    title: "The wallet did not connect",
    text: "Unlock your wallet, try again, and allow this page to connect when it asks. Connecting costs nothing.",
  },
  accountChanged: {
    title: "The wallet's account changed",
    isUnsent: true,
    text: "Open the account that you want to play with, and try again.",
  },
  cannotSign: {
    title: "This wallet cannot sign it",
    isUnsent: true,
    text: "Check that the right account is open. With a hardware wallet, connect and unlock the device.",
  },
  notCaughtUp: {
    title: "Your wallet has not caught up",
    isUnsent: true,
    text: "It still does not show your last transaction. Open it, let it sync, and try again. If it is up to date, check that the right account is open and that any hardware device is unlocked.",
    remedy: "retry",
  },
  cannotSignMessage: {
    title: "This wallet cannot sign messages",
    text: "Try another wallet or account. Or just play: your first signed game action links the wallet too.",
  },
  unreadable: {
    title: "The wallet's answer cannot be used",
    isUnsent: true,
    text: "Try another wallet or account.",
  },
  walletFault: { title: "The wallet had a problem", isUnsent: true, text: "Unlock the wallet and try again." },
  quote: (text: string): string => `The wallet said: ${text}`,
} as const;
