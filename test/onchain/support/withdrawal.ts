import { cst, MeshTxBuilder } from "@meshsdk/core";
import { encodeData } from "../../../src/chain/ledger/plutus-data.js";
import type { Script } from "../../../src/chain/ledger/script.js";
import { splitRef } from "../../../src/chain/ledger/utxo.js";
import { coin, sum, toAssets } from "../../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../../src/devnet/protocol-parameters.js";
import { doubleWrapped } from "../../support/mesh.js";
import { FEE_LOVELACE } from "./draft-tx.js";
import { type Attempt, signed } from "./evaluators.js";
import { found, type Snapshot } from "./ledger-snapshot.js";
import { MINT, NETWORK, STRANGER } from "./round-scripts.js";

/** Runs a script as a stake credential, by withdrawing nothing. A `TxPlan` cannot express this. */
export function withdrawal(snapshot: Snapshot, script: Script): { sign(): Attempt } {
  const utxo = found(
    snapshot.ownedBy(STRANGER).find(({ value }) => value.size === 1),
    "plain output",
  );
  const { txHash, index } = splitRef(utxo.ref);
  // CIP-19's header f is a script's reward account.
  const account = cst.Address.fromBytes(cst.HexBlob(`f${NETWORK.id}${script.hash}`)).toBech32();
  const builder = new MeshTxBuilder()
    .txIn(txHash, index, toAssets(utxo.value), utxo.address, 0)
    .txInCollateral(txHash, index, toAssets(utxo.value), utxo.address)
    .withdrawalPlutusScriptV3()
    .withdrawal(account, "0")
    .withdrawalScript(doubleWrapped(script))
    .withdrawalRedeemerValue(encodeData(MINT), "CBOR", { mem: PARAMETERS.maxTxMemory, steps: PARAMETERS.maxTxSteps })
    .txOut(utxo.address, toAssets(sum(utxo.value, coin(-FEE_LOVELACE))))
    .setFee(FEE_LOVELACE.toString());
  builder.setCostModels([...PARAMETERS.costModels]);
  return { sign: () => signed(snapshot, builder.completeUnbalancedSync(), STRANGER) };
}
