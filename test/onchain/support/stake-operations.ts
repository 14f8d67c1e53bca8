// Deposits and withdrawals, which move ADA with no input or output. A `TxPlan` cannot express them.
import { cst } from "@meshsdk/core";
import { coin, negate, sum, type Value } from "../../../src/chain/ledger/value.js";
import { PARAMETERS_REPLY } from "../../../src/devnet/protocol-parameters.js";
import type { Body, Draft } from "./draft-tx.js";
import { DELEGATE, NETWORK, REWARDS_LOVELACE, STRANGER } from "./round-scripts.js";

const { CertificateType, CredentialType } = cst.Cardano;

/** Changes one output's ADA after balancing, and adds the fields that make up for it. */
function offset(draft: Draft, index: number, lovelace: bigint, fields: Partial<Body>): Draft {
  return draft.rewritten((body) => ({
    ...body,
    ...fields,
    outputs: body.outputs.map((output, at) =>
      at === index ? { ...output, value: { ...output.value, coins: output.value.coins + lovelace } } : output,
    ),
  }));
}

/** Gives some of an output's ADA to the treasury. */
export const donating = (draft: Draft, index: number, lovelace = 1n): Draft =>
  offset(draft, index, -lovelace, { donation: lovelace });

/** Pays a stake key's deposit out of an output. Whoever holds that key can have it refunded. */
export function depositing(draft: Draft, index: number): Draft {
  const stakeCredential = { type: CredentialType.KeyHash, hash: cst.Hash28ByteBase16(STRANGER.key.hash) };
  return offset(draft, index, -BigInt(PARAMETERS_REPLY.key_deposit), {
    certificates: [{ __typename: CertificateType.StakeRegistration, stakeCredential }],
  });
}

/** Withdraws the delegate's rewards into an output. */
export function withdrawing(draft: Draft, index: number): Draft {
  // CIP-19's header e is a key's reward account.
  const account = cst.Address.fromBytes(cst.HexBlob(`e${NETWORK.id}${DELEGATE.key.hash}`)).toBech32();
  return offset(draft, index, REWARDS_LOVELACE, {
    withdrawals: [{ stakeAddress: cst.RewardAccount(account), quantity: REWARDS_LOVELACE }],
  });
}

/** Takes tokens from an output into one more, the delegate's. Rewards pay for it, so no input or other ADA changes. */
export function smuggling(draft: Draft, index: number, tokens: Value): Draft {
  const value = sum(coin(REWARDS_LOVELACE), tokens);
  return withdrawing(draft.adding(index, negate(value)).paying({ address: DELEGATE.address, value }), index);
}
