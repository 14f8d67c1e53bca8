import { cst } from "@meshsdk/core";
import { balance } from "../../../src/chain/build/coin-selection.js";
import { serialise } from "../../../src/chain/build/serialise.js";
import type { ScriptSource, TxPlan } from "../../../src/chain/build/tx-plan.js";
import type { Data } from "../../../src/chain/ledger/plutus-data.js";
import type { Script } from "../../../src/chain/ledger/script.js";
import type { Output, Utxo } from "../../../src/chain/ledger/utxo.js";
import { sum, type Value } from "../../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import { ACCEPTED, type Attempt, onScalus, signed } from "./evaluators.js";
import { found, type Snapshot } from "./ledger-snapshot.js";
import { MINT, tokens, type Wallet } from "./round-scripts.js";

/** Covers a transaction of the greatest size and budget. */
export const FEE_LOVELACE = 3_000_000n;

/** A case cannot be tried, because the ledger refused a transaction that leads up to it. */
export class SetupFailure extends Error {}

export type Body = ReturnType<cst.TransactionBody["toCore"]>;

/**
 * A transaction written by hand. Each method gives a copy with one thing changed, and checks no rule of the game.
 * The payer's wallet supplies whatever the transaction lacks and receives whatever is left over.
 */
export class Draft {
  constructor(
    readonly snapshot: Snapshot,
    readonly payer: Wallet,
    readonly plan: TxPlan = { outputs: [], upperSlot: snapshot.slot + 1 },
    private readonly rewrite?: (body: Body) => Body,
  ) {}

  with(change: Partial<TxPlan>): Draft {
    return new Draft(this.snapshot, this.payer, { ...this.plan, ...change }, this.rewrite);
  }

  /** From another wallet, which spends none of the first one's outputs and lacks its signature. */
  by(payer: Wallet): Draft {
    return new Draft(this.snapshot, payer, { ...this.plan, inputs: [], signers: [payer.key.hash] }, this.rewrite);
  }

  /** For what a plan cannot say. */
  rewritten(rewrite: (body: Body) => Body): Draft {
    return new Draft(this.snapshot, this.payer, this.plan, rewrite);
  }

  /** Spends an output of the payer's. */
  using(utxo: Utxo): Draft {
    return this.with({ inputs: [...(this.plan.inputs ?? []).filter(({ ref }) => ref !== utxo.ref), utxo] });
  }

  /** Shows the scripts this output, and no other, without spending it. */
  referringTo(utxo: Utxo): Draft {
    return this.with({ references: [utxo] });
  }

  /** Carries its scripts, and so refers to no output of the vault's. */
  attached(): Draft {
    const carrying = <T extends { source: ScriptSource }>(run: T): T => ({
      ...run,
      source: { script: run.source.script },
    });
    return this.with({ spends: this.plan.spends?.map(carrying) ?? [], mints: this.plan.mints?.map(carrying) ?? [] });
  }

  /** Spends a script's output or, if it is spent already, changes its redeemer. */
  spending(utxo: Utxo, script: Script, redeemer: Data): Draft {
    const others = this.notSpending(utxo).plan.spends ?? [];
    return this.with({ spends: [...others, { utxo, source: this.sourceOf(script), redeemer }] });
  }

  notSpending({ ref }: Utxo): Draft {
    return this.with({ spends: (this.plan.spends ?? []).filter(({ utxo }) => utxo.ref !== ref) });
  }

  /** Adds to what a policy mints, keeping its redeemer unless another is given. */
  minting(policy: Script, name: string, amount: number, redeemer?: Data): Draft {
    const mints = this.plan.mints ?? [];
    const earlier = mints.find(({ source }) => source.script.hash === policy.hash);
    const mint = {
      source: this.sourceOf(policy),
      value: sum(earlier?.value ?? new Map(), tokens(policy, name, amount)),
      redeemer: redeemer ?? earlier?.redeemer ?? MINT,
    };
    return this.with({ mints: [...mints.filter((other) => other !== earlier), mint] });
  }

  /** Changes the redeemer of a policy that mints already. */
  telling(policy: Script, redeemer: Data): Draft {
    return this.minting(policy, "", 0, redeemer);
  }

  paying(...outputs: readonly Output[]): Draft {
    return this.with({ outputs: [...this.plan.outputs, ...outputs] });
  }

  output(index: number): Output {
    return found(this.plan.outputs[index], `output ${index}`);
  }

  changing(index: number, change: Partial<Output>): Draft {
    return this.with({ outputs: this.plan.outputs.with(index, { ...this.output(index), ...change }) });
  }

  /** Adds to an output's value. A negative amount takes away. */
  adding(index: number, value: Value): Draft {
    return this.changing(index, { value: sum(this.output(index).value, value) });
  }

  dropping(index: number): Draft {
    return this.with({ outputs: this.plan.outputs.toSpliced(index, 1) });
  }

  /** Balances and signs, without running any script. */
  sign(): Attempt {
    const { plan, payer, snapshot } = this;
    const funds = { changeAddress: payer.address, utxos: snapshot.ownedBy(payer) };
    const balanced = balance(PARAMETERS, plan, funds, FEE_LOVELACE);
    if ("refused" in balanced) throw new Error(`The draft does not balance: ${balanced.refused}.`);

    const inputs = [...balanced.inputs, ...(plan.spends ?? [])];
    const runs = (plan.spends?.length ?? 0) + (plan.mints?.length ?? 0);
    const share = { mem: Math.floor(PARAMETERS.maxTxMemory / runs), steps: Math.floor(PARAMETERS.maxTxSteps / runs) };
    const keys = [...inputs.map((_, at) => `spend:${at}`), ...(plan.mints ?? []).map((_, at) => `mint:${at}`)];
    const cbor = serialise(PARAMETERS, plan, balanced, payer.address, new Map(keys.map((key) => [key, share])));
    if (!this.rewrite) return signed(snapshot, cbor, payer, plan.signers);

    const tx = cst.Transaction.fromCbor(cst.TxCBOR(cbor));
    tx.setBody(cst.TransactionBody.fromCore(this.rewrite(tx.body().toCore())));
    return signed(snapshot, tx.toCbor(), payer, plan.signers);
  }

  /** The snapshot after this transaction. Throws `SetupFailure` unless the ledger accepts it. */
  send(): Snapshot {
    const attempt = this.sign();
    const verdict = onScalus(attempt);
    if (verdict !== ACCEPTED) throw new SetupFailure(`A transaction that sets the stage failed: ${verdict}`);
    return this.snapshot.after(attempt.cbor);
  }

  /** By reference while the vault holds the script, and attached otherwise. */
  private sourceOf(script: Script): ScriptSource {
    const vault = this.snapshot.lockedBy(this.snapshot.round.vault);
    return { script, reference: vault.find(({ scriptHash }) => scriptHash === script.hash) };
  }
}

export const withoutLowerBound = (body: Body): Body => ({
  ...body,
  validityInterval: { invalidHereafter: body.validityInterval?.invalidHereafter },
});

export const withoutUpperBound = (body: Body): Body => ({
  ...body,
  validityInterval: { invalidBefore: body.validityInterval?.invalidBefore },
});

/** Gives the first output its datum's hash in place of the datum. */
export const withHashedDatum = (body: Body): Body => ({
  ...body,
  outputs: body.outputs.map(({ datum, ...output }, index) =>
    index === 0 && datum ? { ...output, datumHash: cst.PlutusData.fromCore(datum).hash() } : { ...output, datum },
  ),
});
