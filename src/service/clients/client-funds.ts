import { spendable } from "../../chain/build/spendable-outputs.js";
import type { Funds } from "../../chain/build/tx-plan.js";
import type { KeyAddress } from "../../chain/ledger/address.js";
import { decodeUtxo } from "../../chain/ledger/output-cbor.js";
import type { Utxo } from "../../chain/ledger/utxo.js";
import { distinct } from "../../chain/ledger/utxo.js";
import type { Uses } from "../core/common-dependencies.js";

import type { PendingUtxoView } from "../pipeline/pending-utxo-view.js";
import type { ClientRefusal } from "./client-refusal.js";

export interface WalletReport {
  readonly changeAddress: string;
  /** As CIP-30's `getUtxos` gives them. Without them, those at the change address and the used ones are looked up. */
  readonly utxos?: readonly string[] | undefined;
  /** As CIP-30's `getUsedAddresses` gives them. */
  readonly usedAddresses?: readonly string[] | undefined;
  /** Outputs that must be spent: each in the same form, or as `<hash>#<index>` if it is among the wallet's. */
  readonly requiredInputs?: readonly string[] | undefined;
  /** As CIP-30's `getCollateral` gives them. */
  readonly collateral?: readonly string[] | undefined;
}

interface Parts extends Uses<"network"> {
  readonly pendingView: PendingUtxoView;
}

/** What a client's wallet can spend: the outputs in its report, and those that were looked up. */
export function fundsOf(
  { network, pendingView }: Parts,
  address: KeyAddress,
  { utxos: cbors = [], requiredInputs = [], collateral = [] }: WalletReport,
  lookedUp: readonly Utxo[],
): Funds | ClientRefusal {
  const utxos = [...lookedUp];
  for (const [index, cbor] of cbors.entries()) {
    const utxo = decodeUtxo(cbor);
    if (!utxo) return { refused: "bad-utxo", index };
    utxos.push(utxo);
  }
  const pledges: Utxo[] = [];
  for (const [index, cbor] of collateral.entries()) {
    const utxo = decodeUtxo(cbor);
    if (!utxo) return { refused: "bad-collateral", index };
    pledges.push(utxo);
  }
  const unspent = new Set(
    pendingView.funds({ changeAddress: address.bech32, utxos: pledges }).utxos.map(({ ref }) => ref),
  );
  const given = requiredInputs.map((input) => (input.includes("#") ? input.toLowerCase() : decodeUtxo(input)));
  const wallet = {
    changeAddress: address.bech32,
    utxos: distinct([...utxos, ...given.filter((input) => typeof input === "object")]),
    collateral: pledges.filter(({ ref }) => unspent.has(ref)),
  };
  const isForeign = (text: string): boolean => text.startsWith(network.id === 1 ? "addr_test1" : "addr1");
  if ([...wallet.utxos, ...pledges].some((utxo) => isForeign(utxo.address)))
    return { refused: "wrong-network", network: network.name };
  if (given.length === 0) return wallet;

  // One that a pending transaction has spent is refused, and one that it makes will do.
  const there = spendable(pendingView.funds(wallet)).utxos;
  const required = new Set<Utxo>();
  for (const [index, input] of given.entries()) {
    const utxo = there.find(({ ref }) => ref === (typeof input === "object" ? input.ref : input));
    if (!utxo) return { refused: "bad-required-input", index };
    required.add(utxo);
  }
  return { ...wallet, required: [...required] };
}
