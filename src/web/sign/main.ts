import { stayAwake } from "./awake.js";
import { Link } from "./link.js";
import { injectPracticeWallet } from "./practice-wallet.js";
import { Screen } from "./screen.js";
import { Signer } from "./signer.js";
import { findWallets } from "./wallets.js";

/** No event tells of a wallet's arrival, so the page keeps looking. The same beat moves the countdowns. */
const DRAW_EVERY_MS = 250;
/** Most wallets are there by now. Saying "no wallet" sooner would flash it at people who have one. */
const WALLET_GRACE_MS = 1000;

const openedAtMs = performance.now();
const link = new Link(location.pathname.replace(/\/+$/, ""), () => {
  signer.followLink();
  draw();
});
const signer = new Signer(link, draw);
const screen = new Screen(link, signer);
const keepAwake = stayAwake();

function draw(): void {
  if (link.view?.network.practice) injectPracticeWallet(link.base, link.view.network.id);
  keepAwake(signer.attempt !== undefined);
  const wallets = findWallets();
  screen.draw(wallets.length > 0 || performance.now() - openedAtMs > WALLET_GRACE_MS ? wallets : undefined);
}

draw();
setInterval(draw, DRAW_EVERY_MS);
link.watch(() => signer.attempt?.step === "sign");
window.addEventListener("pagehide", () => signer.leavePage());
