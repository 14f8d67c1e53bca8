// A snapshot and a `TxPlan` know only inline datums, so these run on one Scalus ledger, outside the cases.
import { MeshTxBuilder } from "@meshsdk/core";
import { expect, it } from "vitest";
import { encodeData } from "../../src/chain/ledger/plutus-data.js";
import { splitRef } from "../../src/chain/ledger/utxo.js";
import { coin, sum, toAssets } from "../../src/chain/ledger/value.js";
import { PARAMETERS } from "../../src/devnet/protocol-parameters.js";
import { doubleWrapped } from "../support/mesh.js";
import { FEE_LOVELACE, withHashedDatum } from "./support/draft-tx.js";
import { ACCEPTED, ledgerFor, onScalus, REFUSED, signed } from "./support/evaluators.js";
import { HOME, scenarioOf } from "./support/round-scenario.js";
import { committedBlueprint, PILOT, STRANGER } from "./support/round-scripts.js";
import { CANCELLING, entryOn, register } from "./support/tournament-txs.js";

const { opened, registration } = scenarioOf(committedBlueprint()).tournament();

function inputOf({ ref, value, address }) {
  const { txHash, index } = splitRef(ref);
  return [txHash, index, toAssets(value), address];
}

it.each([
  ["the registrant", ACCEPTED, PILOT],
  ["a stranger", REFUSED, STRANGER],
])("an entry that holds only its datum's hash, cancelled by %s, is %s", (_, verdict, wallet) => {
  const registering = register(opened(), PILOT, HOME).paying({ address: wallet.address, value: coin(20_000_000n) });
  const paying = registering.rewritten(withHashedDatum).sign();
  const ledger = ledgerFor(paying);
  expect(onScalus(paying, ledger)).toBe(ACCEPTED);

  const snapshot = opened().after(paying.cbor);
  const entry = entryOn(snapshot, 0);
  const builder = new MeshTxBuilder()
    .spendingPlutusScriptV3()
    .txIn(...inputOf(entry), 0)
    .txInScript(doubleWrapped(registration))
    .txInDatumValue(registering.output(0).datum, "CBOR")
    .txInRedeemerValue(encodeData(CANCELLING), "CBOR", { mem: PARAMETERS.maxTxMemory, steps: PARAMETERS.maxTxSteps })
    .txInCollateral(...inputOf(snapshot.ownedBy(wallet).findLast(({ value }) => value.size === 1)))
    .requiredSignerHash(wallet.key.hash)
    .txOut(wallet.address, toAssets(sum(entry.value, coin(-FEE_LOVELACE))))
    .setFee(FEE_LOVELACE.toString());
  builder.setCostModels([...PARAMETERS.costModels]);
  expect(onScalus(signed(snapshot, builder.completeUnbalancedSync(), wallet), ledger)).toBe(verdict);
});
