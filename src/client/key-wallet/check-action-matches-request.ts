// Whether the action that the bot says it built is the one that was asked for.

import { isDeepStrictEqual } from "node:util";
import type { z } from "zod";
import { parseKeyAddress } from "../../chain/ledger/address.js";
import { type Network, slotAt, slotFrom } from "../../chain/ledger/networks-and-slots.js";
import type { TxBody } from "../../chain/ledger/tx-cbor.js";
import { valueFrom } from "../../chain/ledger/value.js";
import { AUTOPILOT_RANGES } from "../../game/autopilot-limits-and-legs.js";
import type { anyAction, ResolvedAction } from "../../schemas/api-actions.js";
import { demand } from "./unsafe-tx-error.js";

export type Asked = z.output<typeof anyAction>;
export type Of<Union, Type> = Extract<Union, { type: Type }>;

/** More than the ledger asks of an output with as many tokens as a transfer may send. */
const MOST_MIN_UTXO_LOVELACE = 10_000_000n;

type Requested = NonNullable<Of<Asked, "create">["autopilot"]>;
export type Granted = NonNullable<Of<ResolvedAction, "create">["autopilot"]>;

function checkAutopilotLimits(requested: Requested | undefined, granted: Granted | undefined, fromMs: number): void {
  demand(!requested === !granted, "differs on autopilot from what you asked");
  if (!requested || !granted) return;
  demand(
    BigInt(granted.budgetLovelace) === (requested.budgetLovelace ?? AUTOPILOT_RANGES.budgetLovelace.usual) &&
      BigInt(granted.feeCapLovelace) === (requested.feeCapLovelace ?? AUTOPILOT_RANGES.feeCapLovelace.usual) &&
      granted.expiresAt <= fromMs + (requested.lastsMs ?? AUTOPILOT_RANGES.lastsMs.usual),
    "gives the autopilot more than you asked",
  );
}

function checkTransfer(asked: Of<Asked, "transfer">, done: Of<ResolvedAction, "transfer">): void {
  const tokensIn = (assets: readonly { unit: string; quantity: bigint | string }[] = []) =>
    valueFrom(assets.map(({ unit, quantity }) => [unit, BigInt(quantity)]));
  const isAsAsked = asked.outputs.every(({ address, lovelace, assets }, at) => {
    const paid = done.outputs[at];
    if (!paid || paid.address !== parseKeyAddress(address)?.bech32) return false;
    const isSameAda = lovelace ? BigInt(paid.lovelace) === lovelace : BigInt(paid.lovelace) <= MOST_MIN_UTXO_LOVELACE;
    return isSameAda && isDeepStrictEqual(tokensIn(assets), tokensIn(paid.assets));
  });
  demand(isAsAsked && done.outputs.length === asked.outputs.length, "makes other payments than you asked");
}

export function checkValidity({ validityInterval }: Of<Asked, "transfer">, body: TxBody, network: Network): void {
  const { start, end } = validityInterval ?? {};
  const fromSlot = start?.slot ?? (start?.ms === undefined ? 0 : slotFrom(network, start.ms));
  const untilSlot = end?.slot ?? (end?.ms === undefined ? Infinity : slotAt(network, end.ms));
  demand(
    (body.lowerSlot ?? 0) >= fromSlot && (body.upperSlot ?? Infinity) <= untilSlot,
    "is valid outside the time that you gave",
  );
}

export const messageOf = (action: Asked | ResolvedAction): string | undefined =>
  "message" in action ? action.message : undefined;

/** `autopilotFromMs` is the latest moment from which an autopilot's time may count. */
export function checkAsAsked(asked: Asked, done: ResolvedAction, autopilotFromMs: number): void {
  const isOpening = (type: string): boolean => type === "round-create" || type === "resume";
  demand(
    done.type === asked.type || (isOpening(done.type) && isOpening(asked.type)),
    `is for ${done.type}, and you asked for ${asked.type}`,
  );
  const [wanted, given] = [new Map(Object.entries(asked)), new Map(Object.entries(done))];
  for (const field of ["x", "y", "ship", "amount", "step", "id"]) {
    demand(
      wanted.get(field) === undefined || wanted.get(field) === given.get(field),
      `has ${field} ${given.get(field)}, and you asked for ${wanted.get(field)}`,
    );
  }
  if (asked.type === "create" && done.type === "create")
    checkAutopilotLimits(asked.autopilot, done.autopilot, autopilotFromMs);
  if (asked.type === "autopilot-on" && done.type === "autopilot-on") checkAutopilotLimits(asked, done, autopilotFromMs);
  if (asked.type === "register" && done.type === "register") {
    const payoutAddress = asked.payoutAddress && (parseKeyAddress(asked.payoutAddress)?.bech32 ?? asked.payoutAddress);
    demand(done.payoutAddress === payoutAddress, "has another payout address than you gave");
  }
  if (asked.type === "transfer" && done.type === "transfer") checkTransfer(asked, done);
  demand((messageOf(done) ?? "") === (messageOf(asked) ?? ""), "carries another message than you gave");
}
