// A deployment's outputs. The round has no public manifest until it is open, so they are judged by their shape.

import { decodePellet, decodePot, FUEL } from "../../chain/datums-and-redeemers.js";
import { parseAddress } from "../../chain/ledger/address.js";
import { writeOutput } from "../../chain/ledger/output-cbor.js";
import type { Output } from "../../chain/ledger/utxo.js";
import { amountOf, nameHexOf, negate, sum, token, tokensOf, type Value } from "../../chain/ledger/value.js";
import { readBoardCsv } from "../../game/csv/board-csv.js";
import { isRefusal } from "../../game/refusal.js";
import type { BuildAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import type { Proposal } from "../core/signing-wallet-interface.js";
import type { Asked } from "./check-action-matches-request.js";
import type { OutputChecklist, OutputRole } from "./output-checklist.js";
import { txBodyOf } from "./tx-body-checks.js";
import { demand } from "./unsafe-tx-error.js";

/** Twice what the ledger asks today for each byte of an output, and of its 160 bytes of overhead. */
const MOST_LOVELACE_PER_BYTE = 2n * 4310n;

const nameOf = (unit: string): string => Buffer.from(nameHexOf(unit), "hex").toString();

/** A deployment mints these, and a closing burns them. */
export function checkRoundTokens(minted: Value, sign: 1n | -1n): void {
  demand(
    [...minted].every(([unit, amount]) => ["POT", "PELLET", FUEL].includes(nameOf(unit)) && amount * sign > 0n),
    "mints or burns other tokens than a round's",
  );
}

function roleOf({ datum, scriptHash }: Output): OutputRole {
  const pellet = decodePellet(datum);
  return pellet ? { is: "pellet", cell: pellet.cell } : { is: scriptHash ? "scripts" : "pot" };
}

/** The tokens that a step takes from the wallet and puts into pellets. */
function prizesIn(build: BuildAnswer): Value {
  const { outputs, minted } = txBodyOf(build);
  const pellets = outputs.filter(({ datum }) => decodePellet(datum));
  return sum(...pellets.map(({ value }) => tokensOf(value)), ...(pellets.length > 0 ? [negate(minted)] : []));
}

function prizesAsked(csv: string | undefined): Value {
  const board = csv === undefined ? undefined : readBoardCsv(Buffer.from(csv));
  const prizes = !board || isRefusal(board) ? [] : board.pellets.flatMap((pellet) => pellet.prizes);
  return sum(...prizes.map(({ unit, amount }) => token(unit, amount)));
}

export function expectOpening(outputs: OutputChecklist, asked: Asked, { build, follows }: Proposal): void {
  const potLovelace = BigInt(build.cost.potLovelace);
  let [depositLovelace, pots] = [0n, 0];
  for (const output of outputs.left.filter(({ address }) => parseAddress(address)?.payment?.isScript)) {
    const role = roleOf(output);
    const units = [...output.value.keys()].filter((unit) => role.is === "pellet" || nameOf(unit) === "POT");
    const lovelace = outputs.take(output, role, units);
    if (decodePot(output.datum)) demand(lovelace === potLovelace && pots++ === 0, "has another pot than the bot says");
    else {
      const mostLovelace = MOST_LOVELACE_PER_BYTE * BigInt(160 + writeOutput(output).length / 2);
      demand(lovelace <= mostLovelace, `locks too much ADA at ${output.address}`);
      depositLovelace += lovelace;
    }
  }
  // The last step gets the unopened pot's deposit back.
  const claimedLovelace = BigInt(build.cost.depositLovelace);
  demand(pots > 0 || depositLovelace === claimedLovelace, "locks another deposit than the bot says");
  demand(pots === 0 || follows.every(({ cost }) => cost.potLovelace === "0"), "fills the pot a second time");
  if (asked.type !== "round-create") return;
  demand(pots === 0 || potLovelace === (asked.potLovelace ?? potLovelace), "has another pot than you asked");
  const allowed = prizesAsked(asked.board?.csv);
  demand(
    [...sum(...[...follows, build].map(prizesIn))].every(([unit, amount]) => amount <= amountOf(allowed, unit)),
    "gives away tokens that are not among your board's prizes",
  );
}
