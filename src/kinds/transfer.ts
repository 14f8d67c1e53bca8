// A plain payment, or a tip.

import { buildPlan } from "../chain/actions/build-action-tx.js";
import { NO_PAYMENTS } from "../chain/actions/build-context.js";
import { planTransfer, sentBy } from "../chain/actions/transfer.js";
import { SLOT_MS, slotAt, slotStartMs } from "../chain/ledger/networks-and-slots.js";
import { LONGEST_VALIDITY_MS } from "../game/transfer-limits.js";
import type { RequestOf } from "../schemas/action-schema.js";
import type { Transfer } from "../schemas/transfer-action.js";
import { TRANSFER } from "../schemas/transfer-action.js";
import type { Services } from "../service/construct-services.js";
import { toAccount, toOrigin } from "../service/core/outbox.js";
import { playerOf } from "../service/core/player.js";
import type { Refusal } from "../service/core/refusal.js";
import type { KindDefinition } from "../service/create-game-service.js";
import type { Kind } from "../service/pipeline/kind-interface.js";
import type { Account } from "../store/accounts.js";
import { knownAs } from "../words/tip-recipients.js";
import { tipAgain, tipPost, toWhom, transferDetails, transferTitle, validityDetails } from "../words/transfers.js";

/** To sign and land a transfer that names no end of its own. */
const WINDOW_MS = 10 * 60_000;
/** Rounded from a plain wallet's transactions on the devnet. A test holds them near what is really built. */
const TYPICAL_LOVELACE = { fee: 170_000n, eachOutput: 3000n, eachByte: 48n, eachToken: 2000n };

function typicalFeeOf({ outputs, message = "" }: Transfer): bigint {
  const { fee, eachOutput, eachByte, eachToken } = TYPICAL_LOVELACE;
  const tokens = BigInt(outputs.flatMap((payee) => payee.tokens).length);
  return (
    fee + eachOutput * BigInt(outputs.length - 1) + eachToken * tokens + eachByte * BigInt(Buffer.byteLength(message))
  );
}

function create({
  network,
  store,
  clock,
  chainData,
  transfers,
  players,
  wallMs,
}: Services): Kind<Transfer, RequestOf<typeof TRANSFER>> {
  const tippedBy = ({ tippedId }: Transfer): Account | undefined =>
    tippedId === undefined ? undefined : store.accounts.get(tippedId);
  const deadlineSlot = ({ fromSlot = 0 }: Transfer): number =>
    Math.max(fromSlot, slotAt(network, clock.nowMs)) + WINDOW_MS / SLOT_MS;
  const startOf = (slot: number | undefined): number | undefined =>
    slot === undefined ? undefined : slotStartMs(network, slot);

  function checkValidity(transfer: Transfer): Refusal | undefined {
    const { fromSlot = 0, untilSlot = deadlineSlot(transfer) } = transfer;
    if (untilSlot <= slotAt(network, clock.nowMs)) return { refused: "bad-validity", why: "past" };
    if (untilSlot <= fromSlot) return { refused: "bad-validity", why: "empty" };
    return untilSlot > slotAt(network, clock.nowMs + LONGEST_VALIDITY_MS)
      ? { refused: "bad-validity", why: "too-far" }
      : undefined;
  }

  return {
    isInRound: false,
    windowMs: WINDOW_MS,
    helpTopic: "tipping",
    validFromSlot: ({ fromSlot }) => fromSlot,
    // It could be paid twice, so it waits to be asked for.
    ifLost: () => "tell",
    title: (transfer) => ({ text: transferTitle(transfer), toWhom: toWhom(tippedBy(transfer)) }),
    retry: tipAgain,
    payees: (transfer) => transfer.outputs.map((payee) => ({ ...payee, name: tippedBy(transfer)?.name })),

    fromRequest: (request) => transfers.read(request),

    review({ action: transfer }) {
      const tipped = tippedBy(transfer);
      if (tipped && tipped.wallet?.address !== transfer.outputs[0]?.address) {
        return { refused: "cannot-tip", why: "wallet-changed", name: tipped.name };
      }
      const refusal = checkValidity(transfer);
      if (refusal) return refusal;
      return {
        estimate: { ...NO_PAYMENTS, feeLovelace: typicalFeeOf(transfer), sentLovelace: sentBy(transfer) },
        tokens: transfer.outputs.flatMap((payee) => payee.tokens.map(({ unit }) => unit)),
        build: (funds) =>
          buildPlan(network, chainData.parameters, planTransfer(transfer, deadlineSlot(transfer)), funds),
        details(where) {
          const details = transferDetails(transfer, tipped);
          if (where === "page")
            return [...details, ...validityDetails(startOf(transfer.fromSlot), startOf(transfer.untilSlot))];
          const handle = tipped && players.handleOf(tipped);
          return handle ? [...details, knownAs(handle, wallMs())] : details;
        },
      };
    },

    notices(intent, { isUndone }) {
      const tipped = tippedBy(intent.action);
      if (!tipped) return [];
      // Someone who is tipped from a private chat would not hear of it otherwise.
      const isPrivate = playerOf(store, intent).channel.communityId === undefined;
      const to = [...toOrigin(store, intent), ...(isPrivate ? [toAccount(tipped)] : [])];
      return [{ to, notice: { type: "tip", intentId: intent.id, isUndone } }];
    },

    /** It has no link to an explorer, which would tell the channel whose address is whose. */
    post(intent, isUndone) {
      const tipped = tippedBy(intent.action);
      return tipped && { text: tipPost(playerOf(store, intent).account, tipped, intent.action, isUndone) };
    },
  };
}

export default { schema: TRANSFER, create } satisfies KindDefinition;
