// Reads a transaction before a key file signs it, since no wallet's screen stands between that key and the bot.
// docs/command-line.md says what this can tell, and what it cannot.

import { isDeepStrictEqual } from "node:util";
import { readTrack } from "../../chain/actions/adventure.js";
import { codeOf, parseBlueprint } from "../../chain/blueprint.js";
import { cockpitScript } from "../../chain/cockpit-script-and-datum.js";
import { scriptAddress } from "../../chain/ledger/address.js";
import type { Network } from "../../chain/ledger/networks-and-slots.js";
import { scriptFrom } from "../../chain/ledger/script.js";
import type { TxBody } from "../../chain/ledger/tx-cbor.js";
import { coin, lovelaceOf, sum, token, totalValue, type Value } from "../../chain/ledger/value.js";
import { isSameGame, layoutOf, type Manifest, manifestSchema } from "../../chain/manifest.js";
import { deriveManifest, manifestInputsOf } from "../../chain/sharing/derive-manifest.js";
import { readPackageFile } from "../../files/package-files.js";
import { isEnding } from "../../game/adventure-rules.js";
import { anyAction, type ResolvedAction } from "../../schemas/api-actions.js";
import type { RegistrationsAnswer } from "../../schemas/round-answers.js";
import type { AsteriaClient } from "../core/client.js";
import { parsed, requestJson } from "../core/connection.js";
import type { Proposal } from "../core/signing-wallet-interface.js";
import { type Asked, checkAsAsked, checkValidity, type Of } from "./check-action-matches-request.js";
import { checkMint, expectAdmission, expectPlay } from "./expected-action-outputs.js";
import { checkRoundTokens, expectOpening } from "./expected-deployment-outputs.js";
import { MOST_DEPOSIT_LOVELACE, OutputChecklist, type Payment } from "./output-checklist.js";
import { checkBody, collateralOf, isChange, txBodyOf } from "./tx-body-checks.js";
import { demand, unsafe } from "./unsafe-tx-error.js";

const REGISTRATIONS = { perPage: 100, mostPages: 100 };
/** An adventure's deposit is about 1.3 ADA. */
const MOST_STRANGERS_LOVELACE = 2_000_000n;

const ownBlueprint = () => parseBlueprint(readPackageFile("onchain/plutus.json"));

/** Facts decoded from the transaction itself. None relies on what the bot says. */
export interface TxReview {
  readonly hash: string;
  readonly feeLovelace: bigint;
  /** Forfeit only if a script fails on the chain. */
  readonly collateralLovelace: bigint;
  /** Every output that is not the wallet's. */
  readonly payments: readonly Payment[];
  /** All that goes to the wallet's address. */
  readonly change: Value;
  /** Burnt, where negative. */
  readonly minted: Value;
  /**
   * `verified` scripts derive from this package's validators. A round that is `unopened` has no manifest to derive them
   * from. Nothing if it pays to no round's script.
   */
  readonly scripts: "verified" | "unverified" | "unopened" | undefined;
  /** Whether it deploys a round whose pot the signer did not name, and which is therefore as large as the bot likes. */
  readonly isPotUnnamed: boolean;
}

interface Signer {
  readonly address: string;
  readonly network: Network;
}

interface ReviewContext extends Signer {
  readonly client: AsteriaClient;
  readonly proposal: Proposal;
  readonly asked: Asked;
  readonly body: TxBody;
  readonly outputs: OutputChecklist;
}

function checkManifest(manifest: Manifest, { network, proposal }: ReviewContext): boolean {
  demand(manifest.network === network.name, `is for a round on ${manifest.network}, and not on ${network.name}`);
  const wanted = proposal.round?.trim();
  demand(
    wanted === proposal.build.round || wanted?.toLowerCase() === manifest.name.toLowerCase(),
    `is for the round ${proposal.build.round}, and you asked for ${wanted}`,
  );
  const inputs = manifestInputsOf(manifest);
  if (!inputs) return false;
  demand(isSameGame(deriveManifest(ownBlueprint(), inputs), manifest), "runs on other scripts than the round claims");
  return true;
}

async function spentRegistrations(
  { client, body }: ReviewContext,
  round: string,
): Promise<RegistrationsAnswer["results"]> {
  const all: RegistrationsAnswer["results"] = [];
  for (let page = 1; page <= REGISTRATIONS.mostPages && all.length === (page - 1) * REGISTRATIONS.perPage; page++) {
    all.push(...(await client.registrations(round, { limit: REGISTRATIONS.perPage, page })).results);
  }
  return all.filter(({ outputRef }) => body.spent.includes(outputRef));
}

async function checkTakenBack(given: ReviewContext, round: string, wanted: string): Promise<void> {
  const others = (await spentRegistrations(given, round)).filter(({ outputRef }) => outputRef !== wanted);
  demand(given.body.spent.includes(wanted) && others.length === 0, `takes back another registration than ${wanted}`);
}

async function checkInRound(given: ReviewContext): Promise<TxReview["scripts"]> {
  const { client, address, proposal, asked, body, outputs } = given;
  const { action, cost } = proposal.build;
  const id = proposal.build.round ?? unsafe("names no round");
  const [json, round, { now }] = await Promise.all([client.manifest(id), client.round(id), client.status()]);
  const manifest = manifestSchema.safeParse(json).data ?? unsafe("is for a round whose manifest cannot be read");
  const isVerified = checkManifest(manifest, given);
  checkAsAsked(asked, action, Math.max(now, manifest.startMs));
  const layout = layoutOf(manifest, cockpitScript(ownBlueprint(), manifest));
  const context = { address, manifest, layout, round, outputs, cost };
  if (asked.type === "unregister" && asked.outputRef) await checkTakenBack(given, id, asked.outputRef);
  const admitted =
    action.type === "admit" ? (await spentRegistrations(given, id)).filter(({ valid }) => valid) : undefined;
  checkMint(body.minted, admitted ? expectAdmission(context, admitted) : expectPlay(context, action));
  return isVerified ? "verified" : "unverified";
}

function expectTransfer({ address: own, outputs }: ReviewContext, action: Of<ResolvedAction, "transfer">): void {
  for (const { address, lovelace, assets } of action.outputs.filter((payee) => payee.address !== own)) {
    const value = sum(coin(BigInt(lovelace)), ...assets.map(({ unit, quantity }) => token(unit, BigInt(quantity))));
    const output = outputs.at(address, address);
    demand(isDeepStrictEqual(output.value, value) && !output.datum, `pays ${address} something else than you asked`);
    outputs.take(output, { is: "payee" }, [...value.keys()]);
  }
}

/** Only the bot can say who started the adventure of an id. So no more than a deposit may go to that stranger. */
function expectAdventure(
  { address, network, outputs }: ReviewContext,
  { step, shared = false, id }: Of<Asked, "adventure">,
): void {
  if (isEnding(step)) {
    const [refund] = outputs.left;
    if (!refund || id === undefined || step !== "chest") return;
    const lovelace = outputs.take(refund, { is: "payee" }, []);
    demand(lovelace <= MOST_STRANGERS_LOVELACE, "returns more than an adventure's deposit to its starter");
    return;
  }
  const script = scriptFrom(codeOf(ownBlueprint(), "adventure"));
  const output = outputs.at(scriptAddress(network, script.hash), "the adventure");
  const track = readTrack(network, { ...output, ref: "" }) ?? unsafe("has an adventure that cannot be read");
  const isOwn = track.starter.bech32 === address;
  demand(isOwn || (id !== undefined && track.isShared), "is for someone else's adventure");
  demand(id !== undefined || track.isShared === shared, `is for a ${shared ? "solo" : "shared"} adventure`);
  const mostLovelace = isOwn ? MOST_DEPOSIT_LOVELACE : MOST_STRANGERS_LOVELACE;
  demand(outputs.take(output, { is: "adventure" }, []) <= mostLovelace, "locks too much ADA in the adventure");
}

async function checkAction(given: ReviewContext): Promise<TxReview["scripts"]> {
  const { proposal, asked, body, outputs, network } = given;
  const { action, round } = proposal.build;
  if (!["transfer", "adventure", "round-create", "resume", "close"].includes(action.type)) return checkInRound(given);
  checkAsAsked(asked, action, 0);
  if (action.type === "transfer" || action.type === "adventure") {
    if (asked.type === "transfer") checkValidity(asked, body, network);
    if (action.type === "transfer") expectTransfer(given, action);
    if (asked.type === "adventure") expectAdventure(given, asked);
    checkMint(body.minted, sum());
    return undefined;
  }
  const wanted = proposal.follows[0]?.round ?? (asked.type === "round-create" ? round : proposal.round?.trim());
  demand(round === wanted, `is for the round ${round}, and you asked for ${wanted}`);
  checkRoundTokens(body.minted, action.type === "close" ? -1n : 1n);
  if (action.type === "close") return undefined;
  expectOpening(outputs, asked, proposal);
  return "unopened";
}

/** Throws `unsafe-transaction` unless the transaction does what was asked, and no more. */
export async function review(proposal: Proposal, client: AsteriaClient, signer: Signer): Promise<TxReview> {
  const { address, network } = signer;
  const body = txBodyOf(proposal.build);
  checkBody(body, proposal, network);
  const collateralLovelace = collateralOf(body, address);
  const asked = parsed(anyAction, requestJson(proposal.action));
  demand(asked, "cannot be checked, since your action is not spelt as the type Action has it");
  const outputs = new OutputChecklist(body.outputs.filter((output) => !isChange(output, address)));
  const scripts = await checkAction({ address, network, client, proposal, asked, body, outputs });
  const payments = outputs.close();
  const change = totalValue(body.outputs.filter((output) => isChange(output, address)));
  const { hash, feeLovelace, minted } = body;
  demand(
    lovelaceOf(change) + feeLovelace >= BigInt(proposal.build.cost.minedLovelace),
    "does not pay you what it mines",
  );
  const isPotUnnamed = scripts === "unopened" && (asked.type !== "round-create" || asked.potLovelace === undefined);
  return { hash, feeLovelace, collateralLovelace, payments, change, minted, scripts, isPotUnnamed };
}

/**
 * Whether a person must approve. A dishonest bot could invent such a round and choose its pot. Practice mode is exempt.
 */
export function needsTrust({ scripts, payments, isPotUnnamed }: TxReview, network: Network): boolean {
  return (isPotUnnamed || (scripts === "unverified" && payments.length > 0)) && network.name !== "devnet";
}
