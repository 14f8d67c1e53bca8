// The play-money wallet as a CIP-30 wallet. Its key stays with the bot, which signs only what this link stands for.

import { post, retryIfRateLimited } from "../shared/http.js";
import { propertyOf } from "../shared/untrusted-values.js";
import type { PracticeWallet } from "../signing-and-playground-protocol.js";
import { PROBLEMS } from "./problem-words.js";
import { WALLETS } from "./words.js";

export const PRACTICE_KEY = "asteriaPractice";

const INTERNAL_ERROR = -2;
const REFUSED = -3;
const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 32 32"><rect width="32" height="32" rx="8" fill="#34124f"/><rect x="6" y="9" width="20" height="15" rx="3" fill="#a08cff"/><path d="M26 14h-5a2.5 2.5 0 0 0 0 5h5z" fill="#fff0b3"/></svg>',
)}`;

function createProvider(base: string, networkId: number) {
  async function ask<Body>(path: string): Promise<Body> {
    const answer = await retryIfRateLimited(() => post<Body>(`${base}/practice/${path}`));
    if (answer.kind === "ok") return answer.body;
    throw { code: INTERNAL_ERROR, info: answer.kind === "refused" ? answer.message : PROBLEMS.unreachable.title };
  }
  const refuse = () => Promise.reject({ code: REFUSED, info: WALLETS.practiceRefuses });

  let isEnabled = false;
  return {
    name: WALLETS.practiceName,
    icon: ICON,
    apiVersion: "1",
    supportedExtensions: [],
    isEnabled: async () => isEnabled,
    async enable() {
      const { addressHex } = await ask<PracticeWallet>("wallet");
      isEnabled = true;
      return {
        getExtensions: async () => [],
        getNetworkId: async () => networkId,
        getUtxos: async () => (await ask<PracticeWallet>("wallet")).utxos,
        getChangeAddress: async () => addressHex,
        getUsedAddresses: async () => [addressHex],
        getUnusedAddresses: async () => [],
        getRewardAddresses: async () => [],
        signTx: async () => (await ask<{ witnessSet: string }>("sign-tx")).witnessSet,
        signData: () => ask("sign-data"),
        getBalance: refuse,
        submitTx: refuse,
      };
    },
  };
}

/** Safe to call again and again, which puts it back if a wallet that came late has replaced `window.cardano`. */
export function injectPracticeWallet(base: string, networkId: number): void {
  if (!propertyOf(window, "cardano")) Reflect.set(window, "cardano", {});
  const cardano = Object(propertyOf(window, "cardano"));
  if (!propertyOf(cardano, PRACTICE_KEY)) Reflect.set(cardano, PRACTICE_KEY, createProvider(base, networkId));
}
