import { randomBytes } from "node:crypto";
import type { DataSignature } from "../../chain/keys/cip8-message-signing.js";
import { provesPaymentKey } from "../../chain/keys/cip8-message-signing.js";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import { isRefusal } from "../../game/refusal.js";
import type { Account, JoinRequest, LinkedWallet } from "../../store/accounts.js";
import type { Proof } from "../../store/signing-links.js";
import type { Uses } from "../core/common-dependencies.js";
import { toAccount } from "../core/outbox.js";
import { readAddress } from "../core/parse-wallet-report.js";
import type { Refusal } from "../core/refusal.js";

const JOIN_REQUEST_MS = 24 * 3_600_000;

/** Which wallet is whose. Accounts that share a wallet are one person, and fly each other's ships. */
export class WalletLinks {
  constructor(private readonly parts: Uses<"network" | "store" | "outbox" | "links" | "wallMs">) {}

  account(id: number): Account {
    return this.parts.store.accounts.get(id);
  }

  /** The other accounts of the same person. */
  othersOf({ id, wallet }: Account): Account[] {
    return wallet ? this.parts.store.accounts.withWallet(wallet.key).filter((other) => other.id !== id) : [];
  }

  /**
   * Links a wallet whose key has just signed on this account's link. Anyone can pass their link on for someone else to
   * sign, so a wallet that already has an account joins a second one only after a yes from the first.
   */
  claim(account: Account, wallet: LinkedWallet): "linked" | "asked" {
    return this.parts.store.atomically(() => {
      const { accounts } = this.parts.store;
      const owners = accounts.withWallet(wallet.key);
      if (owners.length === 0 || owners.some(({ id }) => id === account.id)) {
        accounts.dropJoinRequest(account.id);
        accounts.setWallet(account.id, wallet);
        return "linked";
      }
      if (this.requestBy(account)?.wallet.key === wallet.key) return "asked";
      accounts.requestJoin({ accountId: account.id, wallet }, this.parts.wallMs() + JOIN_REQUEST_MS);
      for (const owner of owners) {
        this.parts.outbox.send({
          to: [toAccount(owner)],
          notice: { type: "join-asked", accountId: account.id, ownerId: owner.id },
        });
      }
      return "asked";
    });
  }

  /** A player's first signature links the wallet, so that playing needs no set-up. */
  linkFirst(accountId: number, address: string): void {
    const [account, key] = [this.account(accountId), parseKeyAddress(address)?.paymentKey];
    if (!account.wallet && key) this.claim(account, { key, address });
  }

  requestBy({ id }: Account): JoinRequest | undefined {
    return this.parts.store.accounts.joinRequestBy(id, this.parts.wallMs());
  }

  /** The accounts that wait for this one's yes. */
  waitingFor({ wallet }: Account): Account[] {
    const requests = wallet ? this.parts.store.accounts.joinRequestsFor(wallet.key, this.parts.wallMs()) : [];
    return requests.map(({ accountId }) => this.account(accountId));
  }

  /** False if no such request waits for this owner. */
  answer(owner: Account, asker: Account, yes: boolean): boolean {
    const request = this.requestBy(asker);
    if (!request || request.wallet.key !== owner.wallet?.key) return false;
    this.parts.store.atomically(() => {
      this.parts.store.accounts.dropJoinRequest(asker.id);
      if (yes) this.parts.store.accounts.setWallet(asker.id, request.wallet);
      this.parts.outbox.send({ to: [toAccount(asker)], notice: { type: "join-answered", yes } });
    });
    return true;
  }

  /** Also withdraws a request to join. False if there was neither. */
  unlink(account: Account): boolean {
    const hadAny = account.wallet !== undefined || this.requestBy(account) !== undefined;
    this.parts.store.atomically(() => {
      this.parts.store.accounts.dropJoinRequest(account.id);
      this.parts.store.accounts.setWallet(account.id, undefined);
    });
    return hadAny;
  }

  /** A single-use challenge, whose free signature links a wallet. */
  requestProof(account: Account): Proof {
    // Short and ASCII, so that a hardware wallet can show it, and it names the account that it links.
    const name = account.name.replace(/[^\x20-\x7e]/g, "?").slice(0, 24);
    const challenge = `Link to ${name} on ${account.platform} for Asteria. Code ${randomBytes(12).toString("hex")}`;
    return this.parts.store.links.addProof(account.id, challenge, this.parts.wallMs());
  }

  findProof(id: number): Proof | undefined {
    return this.parts.store.links.proof(id);
  }

  /** The proof, if it can still be signed. */
  openProof(id: number): Proof | Refusal {
    const proof = this.findProof(id);
    if (proof?.outcome) return { refused: "already-signed" };
    return proof && this.parts.links.leftMs(proof) > 0 ? proof : { refused: "link-expired" };
  }

  prove(id: number, addressText: string, signature: DataSignature): NonNullable<Proof["outcome"]> | Refusal {
    const { network, store } = this.parts;
    const proof = this.openProof(id);
    if (isRefusal(proof)) return proof;
    const address = readAddress(network, addressText);
    if (isRefusal(address)) return address;
    if (!provesPaymentKey(address, proof.challenge, signature)) return { refused: "not-payment-key" };

    return store.atomically(() => {
      const wallet = { key: address.paymentKey, address: address.bech32 };
      const outcome = this.claim(this.account(proof.accountId), wallet);
      store.links.settleProof(id, outcome);
      return outcome;
    });
  }
}
