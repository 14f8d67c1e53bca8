// How long it takes to build a move, its scripts' evaluation included, beside plain Mesh with the same evaluator.
import { expect, test } from "vitest";
import { evaluate } from "../src/chain/build/evaluate-scripts.js";
import { mesh } from "../src/chain/ledger/load-mesh.js";
import { NETWORKS } from "../src/chain/ledger/networks-and-slots.js";
import { encodeData } from "../src/chain/ledger/plutus-data.js";
import { scriptBytes } from "../src/chain/ledger/script.js";
import { effectOf } from "../src/chain/ledger/tx-hash-and-effects.js";
import { distinct, splitRef } from "../src/chain/ledger/utxo.js";
import { nameHexOf, policyOf, toAssets } from "../src/chain/ledger/value.js";
import { PARAMETERS } from "../src/devnet/protocol-parameters.js";
import { ADA, accepted, openChain } from "../test/support/chain.js";
import { buildAction, planAction } from "../test/support/race.js";

// The copy that the bot loads, so that both sides run the same code, warmed up alike.
const { MeshTxBuilder } = mesh();

const TARGET = 0.7;
const [SHIPS, WARM_UPS, RUNS] = [20, 40, 200];

const median = (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1];

/** Our evaluator, in the form that Mesh calls. It is given the outputs ready, so Mesh pays for no conversion. */
function evaluatorOf(utxos) {
  return {
    async evaluateTx(cbor: string) {
      return [...evaluate(NETWORKS.devnet, PARAMETERS, cbor, utxos)].map(([key, budget]) => {
        const [purpose, index] = key.split(":");
        return { tag: purpose.toUpperCase(), index: Number(index), budget };
      });
    },
  };
}

/** As Mesh's guide has it, and told every size and hash, so that it looks nothing up that it need not. */
function withMesh({ spends: [spend], mints: [mint], outputs: [ship], lowerSlot, upperSlot }, pilot) {
  const at = ({ ref }) => [splitRef(ref).txHash, splitRef(ref).index];
  const input = (utxo) => [...at(utxo), toAssets(utxo.value), utxo.address];
  const reference = ({ script, reference }) => [...at(reference), String(scriptBytes(script)), script.hash];
  const carriers = [spend, mint].map(({ source }) => ({ ...source.reference, script: source.script }));
  const evaluator = evaluatorOf(distinct([spend.utxo, pilot, ...carriers]));
  const [[fuelUnit, burnt]] = mint.value;
  return () =>
    new MeshTxBuilder({ evaluator })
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

    const [own, plain] = [built.cbor, meshCbor].map(effectOf);
    expect([plain.spent.toSorted(), plain.outputs[0].datum]).toEqual([own.spent, own.outputs[0].datum]);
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
