// The bodies and queries that the API reads.
import { z } from "zod";
import { anyAction, playerAction } from "./api-actions.js";
import { addressIn, hashIn, wholeIn } from "./field-types.js";
import { goalRequest } from "./race-actions.js";

export const REQUEST_LIMITS = {
  utxos: 10_000,
  usedAddresses: 50,
  requiredInputs: 50,
  collateral: 20,
  signatures: 20,
  windowSeconds: { least: 2, most: 600 },
} as const;

const round = z.string().trim().min(1).max(200).optional().describe("Its id. A transfer or an adventure needs none.");
const cbor = z.string().trim();
const usedAddresses = z
  .array(addressIn)
  .max(REQUEST_LIMITS.usedAddresses)
  .optional()
  .describe("The wallet's other addresses, at which its outputs, ships and registrations are looked for too.");

export const challengeRequest = z.object({ address: addressIn });

export const verifyRequest = z.object({
  address: addressIn,
  challenge: z.string().max(200),
  signature: cbor.describe("COSE_Sign1 in hex, as CIP-30's signData gives it."),
  key: cbor.describe("COSE_Key in hex."),
});

export const draftRequest = z.strictObject({ round, action: playerAction, usedAddresses });

export const buildRequest = z
  .strictObject({
    round,
    action: anyAction.optional(),
    draft: z.int().min(1).optional().describe("A draft's id, in place of round and action."),
    changeAddress: addressIn,
    usedAddresses,
    utxos: z
      .array(cbor)
      .max(
        REQUEST_LIMITS.utxos,
        `must be at most ${REQUEST_LIMITS.utxos}. Send the largest, and those with the tokens needed`,
      )
      .optional()
      .describe(
        "As CIP-30's getUtxos gives them. Without them, those at changeAddress and usedAddresses are looked up.",
      ),
    requiredInputs: z
      .array(cbor)
      .max(REQUEST_LIMITS.requiredInputs)
      .optional()
      .describe("Outputs that must be spent: as in utxos, or as hash#index if they are among the wallet's."),
    collateral: z
      .array(cbor)
      .max(REQUEST_LIMITS.collateral)
      .optional()
      .describe("As CIP-30's getCollateral gives them. Pledged first, and spent only as the last of utxos."),
    windowSeconds: wholeIn(REQUEST_LIMITS.windowSeconds)
      .optional()
      .describe("The time to sign and land a ship's transaction. A new or moved ship waits it out."),
  })
  .refine(({ action, draft }) => (action === undefined) !== (draft === undefined), "give either action or draft");

export const submitRequest = z.object({
  transaction: cbor.describe("In hex: signed or not, complete or stripped."),
  signatures: z
    .array(cbor)
    .max(REQUEST_LIMITS.signatures)
    .optional()
    .describe("Witness sets in hex, as CIP-30's signTx gives them."),
});

export const routeRequest = goalRequest.describe("The cell to fly to. With none it is Asteria, which is then mined.");

const claimedType = z.string().max(64).optional();

export const registerRequest = z
  .object({
    hash: hashIn.optional().describe("Needed, unless tx_hash is given."),
    type: claimedType.describe("Never trusted: what a transaction did is read from the chain."),
    tx_hash: hashIn.optional().describe("Another name for hash."),
    tx_type: claimedType.describe("Another name for type."),
  })
  .transform(({ hash, tx_hash }, { issues }) => {
    const [first, ...others] = new Set([hash, tx_hash].filter((one) => one !== undefined));
    if (first !== undefined && others.length === 0) return { hash: first };
    const message = first === undefined ? "give hash or tx_hash" : "hash and tx_hash differ. Give one of them";
    issues.push({ code: "custom", message, input: { hash, tx_hash } });
    return z.NEVER;
  });

const blankAsUnset = (value: unknown): unknown => (value === "" ? undefined : value);

/** A query's list is separated by commas, or its name is repeated. */
const asList = (value: unknown): unknown =>
  value === undefined ? undefined : String(value).split(",").filter(Boolean);

export const meQuery = z.object({ usedAddresses: z.preprocess(asList, usedAddresses) });

export const streamQuery = z.object({
  until: z.preprocess(blankAsUnset, z.enum(["confirmed", "settled"]).default("settled")),
});

const limit = z.preprocess(blankAsUnset, z.coerce.number().int().min(1).max(100).default(100));

function cursorLike(pattern: RegExp) {
  const cursor = z.string().regex(pattern, "must be the nextCursor of an earlier answer").optional();
  return z.preprocess(blankAsUnset, cursor).describe("The nextCursor of the page before.");
}

export const registrationsQuery = z
  .object({
    valid: z.preprocess(blankAsUnset, z.stringbool().optional()),
    limit,
    page: z.preprocess(blankAsUnset, z.coerce.number().int().min(1).default(1)),
    cursor: cursorLike(/^[0-9a-f]{64}_\d{1,5}$/),
  })
  .refine(({ page, cursor }) => page === 1 || cursor === undefined, "give either page or cursor");

export const transactionsQuery = z.object({ limit, cursor: cursorLike(/^\d{1,15}$/) });

export type RouteRequest = z.input<typeof routeRequest>;
export type VerifyRequest = z.input<typeof verifyRequest>;
export type DraftRequest = z.input<typeof draftRequest>;
export type BuildRequest = z.input<typeof buildRequest>;
export type SubmitRequest = z.input<typeof submitRequest>;
export type RegisterRequest = z.input<typeof registerRequest>;
