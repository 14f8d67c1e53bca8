// What holds for every transaction that the bot builds, whatever the action.

import { messageMetadata } from "../../chain/build/message-metadata.js";
import { ifReadable } from "../../chain/ledger/cbor-reader.js";
import { blake2b } from "../../chain/ledger/crypto.js";
import { type Network, slotStartMs } from "../../chain/ledger/networks-and-slots.js";
import { readLovelace } from "../../chain/ledger/output-cbor.js";
import type { TxBody } from "../../chain/ledger/tx-cbor.js";
import { BODY } from "../../chain/ledger/tx-fields.js";
import { readUntrustedTx } from "../../chain/ledger/untrusted-tx.js";
import type { Output } from "../../chain/ledger/utxo.js";
import type { BuildAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import { ada } from "../../words/format-amounts-and-names.js";
import type { Proposal } from "../core/signing-wallet-interface.js";
import { messageOf } from "./check-action-matches-request.js";
import { demand, unsafe } from "./unsafe-tx-error.js";

/** At today's prices, the largest transaction with the whole budget for scripts costs under 3 ADA. */
const MOST_FEE_LOVELACE = 4_000_000n;
/** The ledger asks for one and a half times the fee. */
const MOST_COLLATERAL_PER_FEE = 2n;
/** An output is pledged whole if less than the least ADA of an output would be left to return. */
const MOST_UNRETURNED_LOVELACE = 1_500_000n;

/** No certificate, withdrawal, vote, proposal or donation, nor whatever a later era adds. */
const KNOWN_FIELDS: ReadonlySet<number> = new Set(
  Object.values(BODY).filter((field) => field !== BODY.certificates && field !== BODY.withdrawals),
);

export function txBodyOf({ complete }: BuildAnswer): TxBody {
  return ifReadable(() => readUntrustedTx(complete).body) ?? unsafe("cannot be read");
}

/** The whole address counts: with another stake part, someone else would stake the ADA and a wallet might not show it. */
export function isChange({ address, datum, scriptHash }: Output, ownAddress: string): boolean {
  return address === ownAddress && datum === undefined && scriptHash === undefined;
}

/** What is forfeit if a script fails on the chain. */
export function collateralOf({ collateral, collateralReturn, feeLovelace, fields }: TxBody, address: string): bigint {
  if (collateral.length === 0) return 0n;
  const total = fields.get(BODY.totalCollateral);
  const lovelace = total && ifReadable(() => readLovelace(total));
  demand(lovelace !== undefined, "pledges collateral and does not say how much");
  const mostLovelace = MOST_COLLATERAL_PER_FEE * feeLovelace + (collateralReturn ? 0n : MOST_UNRETURNED_LOVELACE);
  demand(lovelace <= mostLovelace, `pledges ${ada(lovelace)} as collateral`);
  demand(!collateralReturn || isChange(collateralReturn, address), "returns your collateral to another address");
  return lovelace;
}

export function checkBody(body: TxBody, { build, replaces }: Proposal, network: Network): void {
  const { hash, feeLovelace, upperSlot, fields, spent } = body;
  demand(hash === build.hash, "has another hash than the bot says");
  demand(
    [...fields.keys()].every((field) => KNOWN_FIELDS.has(field)),
    "has a certificate, a withdrawal, a vote or a donation in it",
  );
  demand(feeLovelace <= MOST_FEE_LOVELACE, `has a fee of ${ada(feeLovelace)}`);
  demand(feeLovelace === BigInt(build.cost.feeLovelace), "has another fee than the bot says");
  demand(
    upperSlot !== undefined && slotStartMs(network, upperSlot) === build.expiresAt,
    "does not expire when the bot says",
  );
  const metadata = messageMetadata(messageOf(build.action));
  demand(
    fields.get(BODY.metadataHash)?.raw.subarray(2).toString("hex") ===
      (metadata && blake2b(Buffer.from(metadata, "hex"), 32)),
    "carries another message than you gave",
  );
  // The bot still has the earlier signatures. A shared input guarantees that only one of the transactions can land.
  demand(
    replaces.every((earlier) => txBodyOf(earlier).spent.some((ref) => spent.includes(ref))),
    "could land as well as the one that you signed before it",
  );
}
