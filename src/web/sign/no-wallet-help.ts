// Help for opening the link in a browser or on a device that has a wallet.
import { button, type Child, el, note } from "../shared/dom.js";
import { HELP } from "./words.js";

async function copy(box: HTMLInputElement): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(box.value);
    return true;
  } catch {
    // Plain http has no clipboard API, and some in-app browsers refuse it.
    box.focus();
    box.setSelectionRange(0, box.value.length);
    return document.execCommand("copy");
  }
}

function copyLink(pageUrl: string): Child[] {
  const box = el("input", { type: "text", readonly: true, value: pageUrl, "aria-label": HELP.link });
  box.addEventListener("click", () => box.select());
  const result = el("p", { class: "copied", role: "status" });
  const onPress = async (): Promise<void> => {
    result.textContent = (await copy(box)) ? HELP.copied : HELP.copyByHand;
  };
  return [el("div", { class: "copy" }, box, button({ class: "button" }, onPress, HELP.copy)), result];
}

function ways(pageUrl: string, base: string): Child[] {
  const way = (name: string, heading: string, ...children: Child[]) =>
    el("section", { class: `way ${name}` }, el("h3", {}, heading), ...children);
  const isLocal = ["127.0.0.1", "localhost", "[::1]"].includes(new URL(pageUrl).hostname);
  const cip158 = `web+cardano://browse/v1?uri=${encodeURIComponent(pageUrl)}`;
  const caution = el("p", { class: "caution" }, HELP.private);
  const qrCode = el("img", { class: "qr", src: `${base}/qr.svg`, alt: HELP.qr });
  return [
    way("app", HELP.appHeading, el("a", { class: "button primary", href: cip158 }, HELP.open), note(HELP.appNote)),
    way("paste", HELP.copyHeading, note(HELP.copyNote), ...copyLink(pageUrl), caution),
    way("scan", HELP.qrHeading, note(isLocal ? HELP.qrLocal : HELP.qrNote), qrCode),
    note(HELP.newcomer),
  ];
}

/** Folded away when there is a wallet to choose, which need not be the one that the user wants. */
export function noWalletHelp(pageUrl: string, base: string, hasWallets: boolean): HTMLElement {
  const content = ways(pageUrl, base);
  return hasWallets
    ? el("details", {}, el("summary", {}, HELP.otherWallet), el("div", { class: "ways" }, ...content))
    : el("div", { class: "ways" }, el("h2", {}, HELP.noWallet), el("p", {}, HELP.introduction), ...content);
}
