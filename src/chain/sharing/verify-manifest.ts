// Checks a stranger's manifest against our blueprint and the chain.
import { isRefusal } from "../../game/refusal.js";
import type { Blockfrost, ChainTx } from "../blockfrost/blockfrost-client.js";
import { ChainUnreachable } from "../blockfrost/chain-unreachable-error.js";
import { JobBudget, JobBudgetSpent } from "../blockfrost/per-task-request-limit.js";
import type { Blueprint } from "../blueprint.js";
import { registrationDeposit } from "../deploy/estimate-job-costs.js";
import { readObjects } from "../game-objects.js";
import { splitRef, type Utxo } from "../ledger/utxo.js";
import { isSameGame, layoutOf, type Manifest, rolesOf } from "../manifest.js";
import { namedAs } from "./built-in-manifests.js";
import { deriveManifest, manifestInputsOf } from "./derive-manifest.js";

/** A check usually takes 4 to 12. */
export const MOST_CHECK_REQUESTS = 60;

export type CheckRefusal =
  /** It claims our edition, but that part does not derive. */
  | { readonly refused: "not-derived"; readonly part: "scripts" | "vault" | "founding" }
  | { readonly refused: "wrong-deposit"; readonly statedLovelace: bigint; readonly usualLovelace: bigint }
  | { readonly refused: "no-reference" | "other-script" | "not-plutus-v3"; readonly reference: string }
  | { readonly refused: "no-pot" | "pot-unopened" | "too-crowded" }
  | { readonly refused: "many-pots"; readonly pots: number };

export interface VerifiedManifest {
  /** The manifest to store. Everything in it was checked, except the rules and times of a round on other validators. */
  readonly manifest: Manifest;
  /** How many reference scripts are spent. Those must be attached to each transaction, at a higher fee. */
  readonly spentReferences: number;
}

/** The outputs that carry the scripts, and the transactions that made them. */
async function findReferences(
  blockfrost: Blockfrost,
  manifest: Manifest,
): Promise<{ outputs: Utxo[]; txs: ChainTx[] } | CheckRefusal> {
  const [txs, outputs] = [new Map<string, ChainTx>(), new Map<string, Utxo>()];
  for (const { hash, reference } of rolesOf(manifest)) {
    const { txHash } = splitRef(reference);
    const tx = txs.get(txHash) ?? (await blockfrost.tx(txHash));
    const output = tx?.outputs.find(({ ref }) => ref === reference);
    if (!tx || !output) return { refused: "no-reference", reference };
    if (output.scriptHash !== hash) return { refused: "other-script", reference };
    txs.set(txHash, tx);
    outputs.set(reference, output);
  }
  return { outputs: [...outputs.values()], txs: [...txs.values()] };
}

async function checkObjects(
  blockfrost: Blockfrost,
  manifest: Manifest,
  references: readonly Utxo[],
): Promise<VerifiedManifest | CheckRefusal> {
  const objects = readObjects(manifest, await blockfrost.utxosAt(layoutOf(manifest).potAddress));
  const pots = objects.filter(({ kind }) => kind === "pot").length;
  if (pots > 1) return { refused: "many-pots", pots };
  if (pots === 0) return { refused: objects.some(({ kind }) => kind === "unopened") ? "pot-unopened" : "no-pot" };

  const spent = new Set(references.map(({ ref }) => ref));
  for (const address of new Set(references.map((output) => output.address))) {
    for (const { ref } of await blockfrost.utxosAt(address)) spent.delete(ref);
  }
  return { manifest, spentReferences: spent.size };
}

/** `derived` is the manifest that our blueprint gives for the claimed values. Only one can pass for each round. */
async function checkOurs(
  blockfrost: Blockfrost,
  claimed: Manifest,
  derived: Manifest,
): Promise<VerifiedManifest | CheckRefusal> {
  if (!isSameGame(claimed, derived)) return { refused: "not-derived", part: "scripts" };
  const vault = claimed.origin?.vault;
  if (vault !== undefined && vault !== derived.origin?.vault) return { refused: "not-derived", part: "vault" };

  const found = await findReferences(blockfrost, derived);
  if (isRefusal(found)) return found.refused === "other-script" ? { refused: "not-derived", part: "scripts" } : found;
  // Anyone can put copies of the scripts on the chain and pull them away later, but only one transaction spent the seed.
  const isFounding = found.txs.every(({ inputs }) => inputs.some(({ ref }) => ref === derived.origin?.seed));
  if (!isFounding) return { refused: "not-derived", part: "founding" };
  const { vaultAddress } = layoutOf(derived);
  if (found.outputs.some(({ address }) => address !== vaultAddress)) return { refused: "not-derived", part: "vault" };

  // No script fixes the deposit. If it were too low, the round's own bot would not admit players who registered here.
  if (derived.tournament) {
    const statedLovelace = derived.tournament.depositLovelace;
    const usualLovelace = registrationDeposit(await blockfrost.parameters());
    if (statedLovelace !== usualLovelace) return { refused: "wrong-deposit", statedLovelace, usualLovelace };
  }
  return checkObjects(blockfrost, derived, found.outputs);
}

async function checkOthers(budget: JobBudget, claimed: Manifest): Promise<VerifiedManifest | CheckRefusal> {
  const { blockfrost } = budget;
  const found = await findReferences(blockfrost, claimed);
  if (isRefusal(found)) return found;
  // Only the ship script's address is watched. Every action needs that script, and the others are usually there too.
  const referenceAddress = found.outputs.find(({ ref }) => ref === claimed.scripts.ship.reference)?.address;
  const manifest = { ...claimed, origin: undefined, referenceAddress };
  const checked = await checkObjects(blockfrost, manifest, found.outputs);
  if (isRefusal(checked)) return checked;

  for (const { ref, scriptHash = "" } of found.outputs) {
    try {
      await blockfrost.script(scriptHash);
    } catch (error) {
      if (!(error instanceof ChainUnreachable && budget.wasAnswered)) throw error;
      return { refused: "not-plutus-v3", reference: ref };
    }
  }

  // These addresses could be an exchange's, and the follower would read all that ever happened at them.
  if (!namedAs(manifest)) {
    const { potAddress, shipAddress, pelletAddress, vaultAddress = potAddress } = layoutOf(manifest);
    const { height } = await blockfrost.tip();
    for (const address of new Set([potAddress, shipAddress, pelletAddress, vaultAddress])) {
      await blockfrost.txsAt(address, 0, height);
    }
  }
  return checked;
}

/** For a manifest of this client's network. Throws `ChainUnreachable` when it cannot tell. */
export async function verifyManifest(
  blockfrost: Blockfrost,
  blueprint: Blueprint,
  claimed: Manifest,
): Promise<VerifiedManifest | CheckRefusal> {
  const budget = new JobBudget(blockfrost, MOST_CHECK_REQUESTS);
  const inputs = manifestInputsOf(claimed);
  try {
    return await (inputs
      ? checkOurs(budget.blockfrost, claimed, deriveManifest(blueprint, inputs))
      : checkOthers(budget, { ...claimed, edition: "txpipe" }));
  } catch (error) {
    if (error instanceof JobBudgetSpent) return { refused: "too-crowded" };
    throw error;
  }
}
