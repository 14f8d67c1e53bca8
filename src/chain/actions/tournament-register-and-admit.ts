// The two phases of a tournament's entry: registering, which touches nothing shared, and admission.

import type { Pot } from "../../game/board-types.js";
import type { LegalOf } from "../../game/judge-actions.js";
import type { Entry } from "../../game/tournament-admission-rules.js";
import type { Funds, ScriptSource } from "../build/tx-plan.js";
import { encodeRegistration, REDEEMERS } from "../datums-and-redeemers.js";
import { networkNamed, slotAt } from "../ledger/networks-and-slots.js";
import { byRef } from "../ledger/utxo.js";
import { coin, lovelaceOf, sum, token, totalValue } from "../ledger/value.js";
import { type ActionPlan, type BuildContext, deadlineSlotOf, type RaceTx, utxoAt } from "./build-context.js";
import { planNewShips } from "./new-ships.js";

function registrationScriptOf({ layout, scripts }: BuildContext): { address: string; source: ScriptSource } {
  if (!layout.registrationAddress || !scripts.registration) throw new Error("This round is no tournament.");
  return { address: layout.registrationAddress, source: scripts.registration };
}

/** Admission ends at the start, so a registration that landed later would be of no use. */
function beforeStart(context: BuildContext): number {
  const { network, startMs } = context.manifest;
  return Math.min(deadlineSlotOf(context), slotAt(networkNamed(network), startMs));
}

function planRegister(
  context: BuildContext,
  { cell, depositLovelace, payoutAddress }: LegalOf<"register">,
  { changeAddress }: Funds,
): ActionPlan {
  const { rules, scripts } = context.manifest;
  const output = {
    address: registrationScriptOf(context).address,
    value: coin(rules.entryFeeLovelace + depositLovelace),
    datum: encodeRegistration({ payoutAddress: payoutAddress ?? changeAddress, cell, potPolicy: scripts.pot.hash }),
  };
  return {
    payments: { depositLovelace, entryFeeLovelace: rules.entryFeeLovelace },
    plan: { outputs: [output], upperSlot: beforeStart(context) },
  };
}

function planUnregister(context: BuildContext, { registrations }: LegalOf<"unregister">): ActionPlan {
  const { source } = registrationScriptOf(context);
  const utxos = registrations.map(({ id }) => utxoAt(context, id));
  return {
    payments: { depositLovelace: -lovelaceOf(totalValue(utxos)) },
    plan: {
      spends: utxos.map((utxo) => ({ utxo, source, redeemer: REDEEMERS.cancel })),
      outputs: [],
      signers: [...new Set(registrations.flatMap(({ payout }) => payout?.key ?? []))],
      upperSlot: deadlineSlotOf(context),
    },
  };
}

/** Whoever signs pays the network fee and nothing else. */
export function planAdmit(context: BuildContext, pot: Pot, batch: readonly Entry[]): ActionPlan {
  const { source } = registrationScriptOf(context);
  // The pot pairs ships with registrations in the order of the transaction's inputs.
  const entries = batch.map((entry) => ({ ...entry, ref: entry.id })).sort(byRef);
  const cells = entries.map(({ cell }) => cell);
  const { plan, ships } = planNewShips(context, pot, cells, beforeStart(context));
  const deliveries = entries.flatMap(({ payout, paidLovelace }, index) => {
    const ship = ships[index];
    if (!ship) return [];
    const leftLovelace = paidLovelace - context.manifest.rules.entryFeeLovelace - lovelaceOf(ship.output.value);
    return { address: payout.address, value: sum(coin(leftLovelace), token(ship.pilotUnit, 1)) };
  });
  const spends = entries.map(({ ref }) => ({ utxo: utxoAt(context, ref), source, redeemer: REDEEMERS.admit }));
  return {
    payments: {},
    plan: { ...plan, spends: [...plan.spends, ...spends], outputs: [...plan.outputs, ...deliveries] },
  };
}

export const REGISTER_TX: RaceTx<LegalOf<"register">> = {
  plan: planRegister,
  typicalFeeLovelace: 170_000n,
  typicalPayments: ({ depositLovelace }, { entryFeeLovelace }) => ({ entryFeeLovelace, depositLovelace }),
};

export const UNREGISTER_TX: RaceTx<LegalOf<"unregister">> = {
  plan: planUnregister,
  typicalFeeLovelace: 190_000n,
  typicalPayments: ({ registrations }) => ({
    depositLovelace: registrations.reduce((total, { paidLovelace }) => total - paidLovelace, 0n),
  }),
};
