// Which outputs of a large wallet the page sends to the bot.
import type { PageBuildRequest } from "../signing-and-playground-protocol.js";
import { type OutputValue, valueOfOutput } from "./read-output-value.js";

/** The bot takes 2,000 outputs in a body of 2 MiB. This leaves room for the rest of the request. */
const MAX_OUTPUTS = 2000;
const MAX_CHARACTERS = 2_000_000;
/** About the ADA that must stay with an output's tokens. */
const LOCKED_LOVELACE = { base: 1_000_000, perToken: 150_000 };

interface Output extends OutputValue {
  readonly cbor: string;
}

export function fitsOneRequest(utxos: readonly string[]): boolean {
  return utxos.length <= MAX_OUTPUTS && utxos.reduce((total, { length }) => total + length, 0) <= MAX_CHARACTERS;
}

function freeLovelace({ lovelace, tokens: { size } }: Output): number {
  return Number(lovelace) - (size === 0 ? 0 : LOCKED_LOVELACE.base + LOCKED_LOVELACE.perToken * size);
}

/** The largest holder of each token, then the second largest of each, and so on. */
function holdersOf(outputs: readonly Output[], units: readonly string[]): Output[] {
  const byUnit = new Map<string, { output: Output; amount: bigint }[]>(units.map((unit) => [unit, []]));
  for (const output of outputs) for (const [unit, amount] of output.tokens) byUnit.get(unit)?.push({ output, amount });
  const ranked = [...byUnit.values()].flatMap((holders) =>
    holders.sort((a, b) => Number(b.amount - a.amount)).map(({ output }, rank) => ({ output, rank })),
  );
  return ranked.sort((a, b) => a.rank - b.rank).map(({ output }) => output);
}

/** Takes the outputs that hold the needed tokens, in up to half of the request, and then those with the most free ADA. */
export function chooseOutputs(
  utxos: readonly string[],
  neededUnits: readonly string[],
): Pick<PageBuildRequest, "utxos" | "omitted"> {
  const outputs = utxos.map((cbor) => ({ cbor, ...valueOfOutput(cbor) }));
  const holders = holdersOf(outputs, neededUnits);
  const chosen = new Set<Output>();
  let characters = 0;
  const fill = (candidates: readonly Output[], share: number): void => {
    for (const output of candidates) {
      const fits = chosen.size < MAX_OUTPUTS * share && characters + output.cbor.length <= MAX_CHARACTERS * share;
      if (!fits || chosen.has(output)) continue;
      chosen.add(output);
      characters += output.cbor.length;
    }
  };
  fill(holders, 0.5);
  outputs.sort((a, b) => freeLovelace(b) - freeLovelace(a));
  fill(outputs, 1);

  const rest = outputs.filter((output) => !chosen.has(output));
  return {
    utxos: [...chosen].map(({ cbor }) => cbor),
    omitted: {
      outputs: rest.length,
      lovelace: String(rest.reduce((total, { lovelace }) => total + lovelace, 0n)),
      hasNeededTokens: holders.some((output) => !chosen.has(output)),
    },
  };
}
