import type { Page } from "playwright-core";
import { onTestFinished } from "vitest";
import type { Cip30Wallet } from "../support/wallet.js";

const ICON = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" fill="teal"/></svg>')}`;

/**
 * Puts a wallet into the page as a browser extension would. It has no `getCollateral`, and as the CIP demands it refuses
 * to sign a transaction with others' inputs unless `partialSign` is set.
 */
export async function installWallet(page: Page, wallet: Cip30Wallet, { isLate = false } = {}) {
  const calls: string[] = [];
  const hooks = new Map<string, (() => unknown)[]>();
  const onNext = (method: string, hook: () => unknown) => hooks.set(method, [...(hooks.get(method) ?? []), hook]);
  const binding = await page.exposeFunction("askWallet", async (method, parameters) => {
    calls.push(method);
    const hook = hooks.get(method)?.shift();
    try {
      await hook?.();
      if (method === "signTx" && parameters[1] !== true) throw { code: 1, info: "Not every input is mine." };
      return { result: method === "enable" ? undefined : await wallet[method](...parameters) };
    } catch (error) {
      return { error };
    }
  });

  const inject = (icon) => {
    const ask = async (method, parameters) => {
      const { result, error } = await window.askWallet(method, parameters);
      if (error) throw error;
      return result;
    };
    const methods = ["getNetworkId", "getChangeAddress", "getUtxos", "signTx", "signData"];
    const api = Object.fromEntries(methods.map((method) => [method, (...parameters) => ask(method, parameters)]));
    const enable = () => ask("enable", []).then(() => api);
    window.cardano = { comet: { name: "Comet", icon, apiVersion: "1", supportedExtensions: [], enable } };
  };
  const script = await (isLate ? page.evaluate(inject, ICON) : page.addInitScript(inject, ICON));
  // The page goes on to the next test.
  onTestFinished(() => Promise.allSettled([binding.dispose(), script?.dispose()]));

  return {
    calls,
    count: (method: string) => calls.filter((call) => call === method).length,
    /** Lets one call through. Like `failOnce` and `hold`, it applies to the first call that has no such instruction yet. */
    pass(method: string) {
      onNext(method, () => undefined);
    },
    failOnce(method: string, code: number, info = "") {
      onNext(method, () => Promise.reject({ code, info }));
    },
    /**
     * Keeps the next such call waiting, as a user who is reading would, until the returned function is called. Given a
     * CIP-30 error, the call then fails with it.
     */
    hold(method: string) {
      let release: (error?: { code: number }) => void;
      const released = new Promise((resolve) => {
        release = resolve;
      });
      onNext(method, () => released.then((error) => error && Promise.reject(error)));
      return release;
    },
  };
}
