import { AttemptRunner } from "./attempt-runner.js";
import { findWallets } from "./find-wallets.js";
import { LinkState } from "./link-state.js";
import { Screen } from "./page-layout.js";
import { injectPracticeWallet } from "./practice-wallet.js";

/** No event tells of a wallet's arrival, so the page keeps checking. The same timer updates the countdowns. */
const DRAW_EVERY_MS = 250;
/** Most wallets are there by now. Saying "no wallet" sooner would flash it at people who have one. */
const WALLET_GRACE_MS = 1000;

const openedAtMs = performance.now();
const link = new LinkState(location.pathname.replace(/\/+$/, ""), () => {
  runner.followLink();
  draw();
});
const runner = new AttemptRunner(link, draw);
const screen = new Screen(link, runner);
let wakeLock: Promise<WakeLockSentinel | undefined> | undefined;

/** Keeps the screen on, if allowed. A phone that locks itself stops asking for its turn, and loses its place. */
function keepAwake(isWanted: boolean): void {
  // The browser takes the lock from a hidden page, so it is asked for anew when the page is back.
  if (isWanted && !document.hidden) wakeLock ??= navigator.wakeLock?.request("screen").catch(() => undefined);
  else {
    void wakeLock?.then((held) => held?.release());
    wakeLock = undefined;
  }
}

function draw(): void {
  if (link.view?.network.practice) injectPracticeWallet(link.base, link.view.network.id);
  keepAwake(runner.attempt !== undefined);
  const wallets = findWallets();
  screen.draw(wallets.length > 0 || performance.now() - openedAtMs > WALLET_GRACE_MS ? wallets : undefined);
}

draw();
setInterval(draw, DRAW_EVERY_MS);
link.watch(() => runner.attempt?.phase === "sign");
window.addEventListener("pagehide", () => runner.leavePage());
