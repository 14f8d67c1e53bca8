// Refusals as the author of an API client reads them: by the API's own names, and with no command to type.
import type { ClientRefusal } from "../service/clients/client-refusal.js";
import { plain, plainSpan, type Span } from "../text/formatted-text.js";
import { explainBoard } from "./board-file-reports.js";
import { duration, networkName, whenReached } from "./format-amounts-and-names.js";
import { explain } from "./refusals.js";

export interface ClientExplanation {
  readonly message: string;
  /** Set when asking again after so long may do. */
  readonly waitMs?: number | undefined;
}

/** The chat's commands and options, and what the API calls them. */
const ACTIONS: ReadonlyMap<string, string> = new Map([
  ["ship create", "create"],
  ["ship quit", "quit"],
  ["tournament register", "register"],
  ["tournament unregister", "unregister"],
  ["round create", "round-create"],
  ["round close", "close"],
]);
const OPTIONS: ReadonlyMap<string, string> = new Map([
  ["fuel", "startingFuel"],
  ["tank", "tankFuel"],
  ["distance", "leastDistance"],
  ["lasts", "lastsMs"],
  ["starts:10m", '"startsInMs": 600000'],
]);

const WHY_BAD_CBOR = {
  "not-hex": "is not in hex",
  malformed: "is not well-formed CBOR of the right shape",
  "too-deep": "is nested more than 64 deep",
  "too-large": "is larger than 16,384 bytes",
} as const;

const WHY_BAD_SIGNATURE = {
  unreadable: "The signatures are no witness set in CBOR.",
  "other-bytes":
    "A signer's key signed other bytes than this transaction's body. Sign the body as it was given, without serialising it again.",
} as const;

const WHY_REFUSED = {
  "inputs-spent": "One of its inputs is spent, or never existed.",
  "out-of-time": "The chain is outside its validity interval.",
  "old-parameters": "It was built for other protocol parameters.",
  invalid: "details.detail has the node's reason.",
  unexplained: "The node gave no reason.",
} as const;

const WHY_NO_ROUTE = {
  "no-route": "The ship's fuel and the pellets on the way do not reach that cell.",
  "too-late": "No route reaches that cell before the round ends.",
  "gave-up": "The planner found no route in the time that it has. Order a nearer cell first.",
} as const;

const LOG_IN = "Get one from /api/v1/auth/challenge and /api/v1/auth/verify.";

const FIXED = {
  "api-key-needed": "Send your application's key in the header X-API-Key. The bot's operator makes keys.",
  "bad-api-key": "This bot knows no such API key.",
  "revoked-api-key": "This API key has been revoked. Ask the bot's operator for another.",
  "token-needed": `Send a user's token in the header Authorization, after "Bearer". ${LOG_IN}`,
  "bad-token": `This is no token of this bot's, or its operator has voided it. ${LOG_IN}`,
  "expired-token": `This token has expired. ${LOG_IN}`,
  "unknown-challenge": "This challenge was not given for this address, or has been used. Ask for a new one.",
  "expired-challenge": "This challenge has expired. Ask for a new one.",
  "not-payment-key":
    "That is no CIP-8 signature of the challenge by the address's payment key. A stake key will not do.",
  "bad-wallet": "That is no address that a key spends from. Give a payment address, in bech32 or hex.",
  "missing-signature": "A key among the build's signers has not signed. Nothing was sent.",
  "round-needed": "This action needs a round. /api/v1/rounds lists their ids.",
  "bad-cursor": "This cursor is not of this round, or a rollback has removed its place. Start again without one.",
  "not-registered": `No such registration waits in this round. If it was admitted, "quit" returns the ship's deposit.`,
  "no-adventure": "No adventure with this id is under way that is yours, or that a user of this API has shared.",
  "not-your-cockpit": "Another wallet turned this ship's autopilot on. Log in with the address that owns its cockpit.",
  "no-draft": "There is no draft with this id.",
  "not-your-draft": "This draft is another user's.",
  "draft-cancelled": "This draft has been cancelled.",
  "link-expired": "This draft has expired. Ask for the action again.",
  "already-signed": "This draft has been submitted, so it can no longer be changed, cancelled or built.",
  "other-kind": "A draft can become another action in its round, or a transfer another transfer. Make a new draft.",
  "metadata-missing":
    "The transaction names metadata that is not attached, and this bot does not hold it. Send it whole.",
  "unknown-transaction": "This bot knows no transaction with this hash. If a wallet sent it, register it first.",
  rejected: "The network rejected the transaction. It cost nothing. Check the wallet's outputs, and build again.",
} as const;

const isFixed = (refusal: ClientRefusal): refusal is Extract<ClientRefusal, { refused: keyof typeof FIXED }> =>
  refusal.refused in FIXED;

function inApiWords(span: Span): string {
  if (typeof span === "string") return span;
  if ("code" in span) return OPTIONS.get(span.code) ?? span.code;
  if (!("command" in span)) return plainSpan(span);
  const action = ACTIONS.get(span.command);
  return action ? `"${action}"` : `the chat's ${plainSpan(span)}`;
}

export function explainToClient(refusal: ClientRefusal, nowMs: number): ClientExplanation {
  if (isFixed(refusal)) return { message: FIXED[refusal.refused] };
  switch (refusal.refused) {
    case "bad-cbor":
      return { message: `The transaction or a witness set ${WHY_BAD_CBOR[refusal.why]}.` };
    case "bad-signature":
      return { message: `${WHY_BAD_SIGNATURE[refusal.why]} Nothing was sent.` };
    case "bad-utxo":
      return { message: `utxos.${refusal.index} is not an unspent output in hex, as CIP-30's getUtxos gives it.` };
    case "bad-required-input":
      return { message: `requiredInputs.${refusal.index} cannot be read, is spent, or is not the wallet's to spend.` };
    case "bad-used-address":
      return { message: `usedAddresses.${refusal.index} is no address that a key spends from, in bech32 or hex.` };
    case "wallet-too-large":
      return {
        message: `This wallet has too many outputs to look up, and the first ${refusal.outputsRead} do not suffice. Send the ones to spend in utxos.`,
      };
    case "no-route":
      return { message: WHY_NO_ROUTE[refusal.why] };
    case "bad-board":
      return { message: plain(explainBoard(refusal.fault)) };
    case "node-refused":
      return { message: `The network refused the transaction. ${WHY_REFUSED[refusal.rejected]}` };
    case "wrong-network":
      return {
        message: `An address or an output is of another network. This bot is on ${networkName(refusal.network)}.`,
      };
    case "unknown-round":
      return { message: `There is no round ${JSON.stringify(refusal.typed)}. /api/v1/rounds lists their ids.` };
    case "not-your-round":
      return { message: `Only the wallet that created ${JSON.stringify(refusal.name)} can do that.` };
    case "name-taken": {
      const next = refusal.isDeploying ? 'is half deployed. Go on with "resume"' : 'is live. Use "close" first';
      return { message: `Your round ${refusal.roundId} has this name, and ${next}, or pick another name.` };
    }
    case "too-many-rounds":
      return { message: `A user can have ${refusal.most} rounds at once. Close one first.` };
    case "no-ship":
      return { message: `This wallet has no ship in this round. The way in is the action "${refusal.joinBy}".` };
    case "not-valid-yet":
      return {
        message: `This transaction is not valid yet. Submit it again ${whenReached(refusal.fromMs, nowMs)}.`,
        waitMs: refusal.fromMs - nowMs,
      };
    case "not-your-turn":
      // One who falls silent is passed over.
      return {
        message: `Others are signing for the same pot or pellet: ${refusal.ahead} ahead of you. Ask again every second to keep your place.`,
        waitMs: 0,
      };
    case "too-fast":
      return {
        message: `This ${refusal.who === "key" ? "API key" : "user"} is over its rate. Try again in ${duration(refusal.waitMs)}.`,
        waitMs: refusal.waitMs,
      };
    case "too-many-lookups":
      return {
        message: `Too many builds of this user or API key have cost requests to the chain. Send utxos, or try again in ${duration(refusal.waitMs)}.`,
        waitMs: refusal.waitMs,
      };
    case "bad-collateral":
      return { message: `collateral.${refusal.index} is not an output as CIP-30's getCollateral gives it.` };
    case "too-many-drafts":
      return { message: `A user can have ${refusal.most} open drafts. Sign or cancel one first.`, waitMs: 60_000 };
    case "too-many-tracked":
      return {
        message: `${refusal.most} transactions of this user or API key still wait for a block. Let one land first.`,
        waitMs: 20_000,
      };
    case "too-many-streams":
      return { message: `${refusal.most} streams are open already. Close one, or poll the status.`, waitMs: 10_000 };
    case "starting":
      return { message: "The bot is starting or stopping.", waitMs: 2000 };
    default: {
      const { text, retryAtMs } = explain(refusal, nowMs);
      const message = text.map(inApiWords).join("").replace("Sign once more.", "Build it again.");
      if (refusal.refused === "too-many-failures") return { message, waitMs: 120_000 };
      if (refusal.refused === "chain-unreachable") return { message, waitMs: refusal.waitMs };
      return { message, waitMs: retryAtMs === undefined ? undefined : retryAtMs - nowMs };
    }
  }
}
