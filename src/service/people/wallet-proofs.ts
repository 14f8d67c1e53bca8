import { randomBytes } from "node:crypto";
import { type DataSignature, provesPaymentKey } from "../../chain/keys/cip8.js";
import type { Network } from "../../chain/ledger/network.js";
import { isRefusal } from "../../game/refusal.js";
import type { Account } from "../../store/accounts.js";
import type { Proof } from "../../store/signing-links.js";
import type { Store } from "../../store/store.js";
import type { Refusal } from "../core/refusal.js";
import type { SigningLinks } from "../core/signing-links.js";
import { readAddress } from "../core/wallet-report.js";
import type { WalletLinks } from "./wallet-links.js";

interface Parts {
  readonly network: Network;
  readonly store: Store;
  readonly links: SigningLinks;
  readonly wallets: WalletLinks;
  readonly wallMs: () => number;
}

/** Linking a wallet by a free signature over a single-use challenge. */
export class Proofs {
  constructor(private readonly parts: Parts) {}

  request(account: Account): Proof {
    // Short and ASCII, so that a hardware wallet can show it, and it names the account that it links.
    const name = account.name.replace(/[^\x20-\x7e]/g, "?").slice(0, 24);
    const challenge = `Link to ${name} on ${account.platform} for Asteria. Code ${randomBytes(12).toString("hex")}`;
    return this.parts.store.links.addProof(account.id, challenge, this.parts.wallMs());
  }

  find(id: number): Proof | undefined {
    return this.parts.store.links.proof(id);
  }

  /** The proof, if it can still be signed. */
  open(id: number): Proof | Refusal {
    const proof = this.find(id);
    if (proof?.outcome) return { refused: "already-signed" };
    return proof && this.parts.links.leftMs(proof) > 0 ? proof : { refused: "link-expired" };
  }

  prove(id: number, addressText: string, signature: DataSignature): NonNullable<Proof["outcome"]> | Refusal {
    const { network, store, wallets } = this.parts;
    const proof = this.open(id);
    if (isRefusal(proof)) return proof;
    const address = readAddress(network, addressText);
    if (isRefusal(address)) return address;
    if (!provesPaymentKey(address, proof.challenge, signature)) return { refused: "not-payment-key" };

    return store.atomically(() => {
      const wallet = { key: address.paymentKey, address: address.bech32 };
      const outcome = wallets.claim(wallets.account(proof.accountId), wallet);
      store.links.settleProof(id, outcome);
      return outcome;
    });
  }
}
