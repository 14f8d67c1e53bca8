import { freeLovelace } from "../../chain/build/change-outputs.js";
import { spendable } from "../../chain/build/spendable-outputs.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import type { KeyRing } from "../../chain/keys/key-from-key-file.js";
import { lovelaceOf, totalValue } from "../../chain/ledger/value.js";
import { witnessSetOf } from "../../chain/ledger/witnesses.js";
import { isRefusal } from "../../game/refusal.js";
import type { Player } from "../../service/core/player.js";
import type { Refusal } from "../../service/core/refusal.js";
import type { RunningGame } from "../../service/create-game-service.js";
import type { Signable } from "../../service/signing-link-steps.js";
import { API_PLATFORM } from "../../store/accounts.js";

/** The wallet of the key file, which is the round's moderator and both of its pilots. */
export class TestWallet {
  readonly address: string;

  constructor(
    private readonly game: RunningGame,
    private readonly ring: KeyRing,
  ) {
    this.address = ring.addressOn(game.network);
  }

  /** A user of the API, since those have no chat to be written to. */
  get player(): Player {
    const { accounts, channels } = this.game.store;
    const { hash } = this.ring.key;
    return {
      account: accounts.seen(API_PLATFORM, hash, "Self-test"),
      channel: channels.seen(API_PLATFORM, hash, hash),
    };
  }

  /** `freeLovelace` leaves out what cannot be spent, and about what must stay with tokens. */
  async balance(): Promise<{ lovelace: bigint; freeLovelace: bigint }> {
    const funds = await this.#funds();
    const free = spendable(funds).utxos.reduce((total, utxo) => total + Math.max(0, freeLovelace(utxo)), 0);
    return { lovelace: lovelaceOf(totalValue(funds.utxos)), freeLovelace: BigInt(free) };
  }

  /** Builds, signs and submits. Gives nothing once the transaction is on its way. */
  async send(signable: Signable): Promise<Refusal | undefined> {
    const tx = await signable.build(await this.#funds());
    return isRefusal(tx) ? tx : signable.submit(tx.hash, witnessSetOf(tx.hash, [this.ring.key]));
  }

  async #funds(): Promise<Funds> {
    return { changeAddress: this.address, utxos: await this.game.blockfrost.utxosAt(this.address) };
  }
}
