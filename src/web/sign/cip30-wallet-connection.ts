// The calls of CIP-30 that the page makes. A wallet is someone else's code, so every answer is checked.
import { propertyOf, textPropertyOf } from "../shared/untrusted-values.js";

const MAX_INFO_CHARACTERS = 200;

type Call = "enable" | "getNetworkId" | "getChangeAddress" | "getUtxos" | "signTx" | "signData";

export type WalletErrorReason =
  "declined" | "notConnected" | "accountChanged" | "cannotSign" | "cannotSignMessage" | "unreadable" | "walletFault";

export class WalletError extends Error {
  constructor(
    readonly reason: WalletErrorReason,
    readonly info?: string,
  ) {
    super(reason);
  }
}

/** Positive codes collide: 2 is "declined" from signTx, and "not a key address" from signData. */
function reasonOf(call: Call, code: unknown, info: string): WalletErrorReason {
  if (code === -4) return "accountChanged";
  if (call === "signTx" && code === 1) return "cannotSign";
  if (call === "signTx" && code === 2) return "declined";
  if (call === "signData" && (code === 1 || code === 2)) return "cannotSignMessage";
  if (call === "signData" && code === 3) return "declined";
  // Not every wallet throws the CIP's error objects.
  if (/\b(user|you)\b.*(declin|reject|cancel|den[iy])|(declined|rejected|cancell?ed) by/i.test(info)) {
    return call === "signTx" || call === "signData" ? "declined" : "notConnected";
  }
  return code === -3 ? "notConnected" : "walletFault";
}

async function ask(target: unknown, call: Call, ...parameters: readonly unknown[]): Promise<unknown> {
  const method = propertyOf(target, call);
  if (typeof method !== "function") throw new WalletError(call === "signData" ? "cannotSignMessage" : "unreadable");
  try {
    return await Reflect.apply(method, target, parameters);
  } catch (error) {
    const info =
      typeof error === "string" ? error : (textPropertyOf(error, "info") ?? textPropertyOf(error, "message") ?? "");
    throw new WalletError(reasonOf(call, propertyOf(error, "code"), info), info.slice(0, MAX_INFO_CHARACTERS));
  }
}

function text(value: unknown): string {
  if (typeof value !== "string") throw new WalletError("unreadable");
  return value;
}

/** An enabled wallet. Each method throws only `WalletError`. */
export class WalletConnection {
  private constructor(private readonly api: unknown) {}

  static async to(provider: unknown): Promise<WalletConnection> {
    return new WalletConnection(await ask(provider, "enable"));
  }

  async networkId(): Promise<number> {
    const id = await ask(this.api, "getNetworkId");
    if (typeof id !== "number") throw new WalletError("unreadable");
    return id;
  }

  /** The one address that even a new wallet has. */
  async changeAddress(): Promise<string> {
    return text(await ask(this.api, "getChangeAddress"));
  }

  async utxos(): Promise<string[]> {
    const utxos = (await ask(this.api, "getUtxos")) ?? [];
    if (!Array.isArray(utxos)) throw new WalletError("unreadable");
    return utxos.map(text);
  }

  /** Gives a witness set. The signing is partial because the game's scripts own some of the inputs. */
  async signTx(cbor: string): Promise<string> {
    return text(await ask(this.api, "signTx", cbor, true));
  }

  async signData(address: string, payload: string): Promise<{ signature: string; key: string }> {
    const signed = await ask(this.api, "signData", address, payload);
    return { signature: text(propertyOf(signed, "signature")), key: text(propertyOf(signed, "key")) };
  }
}
