// How long it takes to build a move, its scripts' evaluation included, beside Mesh's builder and offline evaluator.
import { cst, MeshTxBuilder, OfflineFetcher } from "@meshsdk/core";
import { expect, test } from "vitest";
import { encodeData } from "../src/chain/ledger/data.js";
import { scriptBytes } from "../src/chain/ledger/script.js";
import { effectOf } from "../src/chain/ledger/transaction.js";
import { splitRef } from "../src/chain/ledger/utxo.js";
import { nameHexOf, policyOf, toAssets } from "../src/chain/ledger/value.js";
import { PARAMETERS } from "../src/devnet/parameters.js";
import { ADA, accepted, openChain } from "../test/support/chain.js";
import { doubleWrapped } from "../test/support/mesh.js";
import { buildAction, planAction } from "../test/support/race.js";

const TARGET = 0.4;
const [SHIPS, WARM_UPS, RUNS] = [20, 40, 200];

const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1];

function inMeshForm({ ref, address, value, datum, script }) {
  const { txHash, index } = splitRef(ref);
  const carried = script && { scriptHash: script.hash, scriptRef: `8203${doubleWrapped(script)}` };
  return {
    input: { txHash, outputIndex: index },
    output: { address, amount: toAssets(value), plutusData: datum, ...carried },
  };
}

/** As Mesh's guide has it, and told every size and hash, so that it looks nothing up that it need not. */
function withMesh({ spends: [spend], mints: [mint], outputs: [ship], lowerSlot, upperSlot }, pilot) {
  const at = ({ ref }) => [splitRef(ref).txHash, splitRef(ref).index];
  const input = (utxo) => [...at(utxo), toAssets(utxo.value), utxo.address];
  const reference = ({ script, reference }) => [...at(reference), String(scriptBytes(script)), script.hash];
  const fetcher = new OfflineFetcher("preview");
  const known = new Map([spend.utxo, pilot, spend.source.reference, mint.source.reference].map((u) => [u.ref, u]));
  fetcher.addUTxOs([...known.values()].map(inMeshForm));
  const [[fuelUnit, burnt]] = mint.value;
  return () =>
    new MeshTxBuilder({ fetcher, evaluator: new cst.OfflineEvaluatorScalus(fetcher, "preview") })
      .setCostModels([...PARAMETERS.costModels])
      .spendingPlutusScriptV3()
      .txIn(...input(spend.utxo), 0)
      .spendingTxInReference(...reference(spend.source))
      .txInInlineDatumPresent()
      .txInRedeemerValue(encodeData(spend.redeemer), "CBOR")
      .txIn(...input(pilot), 0)
      .mintPlutusScriptV3()
      .mint(String(burnt), policyOf(fuelUnit), nameHexOf(fuelUnit))
      .mintTxInReference(...reference(mint.source))
      .mintRedeemerValue(encodeData(mint.redeemer), "CBOR")
      .txOut(ship.address, toAssets(ship.value))
      .txOutInlineDatumValue(ship.datum, "CBOR")
      .txInCollateral(...input(pilot))
      .setTotalCollateral(String(ADA))
      .invalidBefore(lowerSlot)
      .invalidHereafter(upperSlot)
      .changeAddress(pilot.address)
      .complete();
}

test("building a move", async () => {
  const { genesis, ledger, wallet } = openChain();
  const players = Array.from({ length: SHIPS }, () => wallet(100n * ADA));
  for (const player of players) genesis.play(player, genesis.firstGame()[0]);
  const setting = genesis.setting();

  const [ours, theirs] = [[], []];
  for (let run = 0; run < WARM_UPS + RUNS; run++) {
    // Another ship or another cell each time, so that nothing is answered from memory.
    const cell = { x: 9 - (run % 7), y: 5 - (run % 11) };
    const legal = genesis.legal({ type: "move", ship: `SHIP${run % SHIPS}`, cell });
    const funds = players[run % SHIPS].funds();
    const baseline = withMesh(planAction(setting, legal, funds).plan, funds.utxos[0]);

    const startMs = performance.now();
    const built = accepted(buildAction(setting, legal, funds, ledger.tip.slot));
    const middleMs = performance.now();
    const meshCbor = await baseline();
    ours.push(middleMs - startMs);
    theirs.push(performance.now() - middleMs);

    const [own, mesh] = [built.cbor, meshCbor].map(effectOf);
    expect([mesh.spent.toSorted(), mesh.outputs[0].datum]).toEqual([own.spent, own.outputs[0].datum]);
  }

  const [oursMs, meshMs] = [ours, theirs].map((times) => median(times.slice(WARM_UPS)));
  console.log(`Building a move, evaluation included: the median of ${RUNS}, taken in turn`);
  console.table([
    {
      "ours, ms": Number(oursMs.toFixed(2)),
      "Mesh, ms": Number(meshMs.toFixed(2)),
      ratio: Number((oursMs / meshMs).toFixed(3)),
      target: TARGET,
      result: oursMs / meshMs <= TARGET ? "met" : "missed",
    },
  ]);
});
