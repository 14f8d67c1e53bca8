import { AsteriaError } from "../../client/core/error.js";
import { formatCell } from "../../game/cell.js";
import { hashIn } from "../../schemas/field-types.js";
import type { ShipEvent, TxStatusAnswer } from "../../schemas/login-draft-and-tx-answers.js";
import { ada, prizeList, whenReached } from "../../words/format-amounts-and-names.js";
import type { Handlers, Session } from "./command-session.js";
import { usageError } from "./exit-codes.js";

function describeEvent(event: ShipEvent, nowMs: number): string {
  const { ship, fuel } = event;
  switch (event.type) {
    case "create":
      return `${ship} joined at ${formatCell(event)} with ${fuel} fuel.`;
    case "move": {
      const ready = event.readyAt > nowMs ? ` It can act again ${whenReached(event.readyAt, nowMs)}.` : "";
      return `${ship} moved from ${formatCell(event.from)} to ${formatCell(event)}, and has ${fuel} fuel.${ready}`;
    }
    case "gather": {
      const prizes = event.prizes.map(({ unit, amount }) => ({ unit, amount: BigInt(amount) }));
      return `${ship} gathered ${event.amount} fuel and now has ${fuel}.${prizes.length > 0 ? ` It won ${prizeList(prizes)}.` : ""}`;
    }
    case "mine":
      return `${ship} mined Asteria and won ${ada(BigInt(event.minedLovelace))}!`;
    case "quit":
      return `${ship} left the round.`;
  }
}

export function describeTx({ hash, state, failure, block, events }: TxStatusAnswer, nowMs: number): string {
  const where = block ? ` in block ${block.height}` : failure ? ` (${failure})` : "";
  return [...events.map((event) => describeEvent(event, nowMs)), `${hash} is ${state}${where}.`].join("\n");
}

function hashOf({ args }: Session): string {
  const hash = hashIn.safeParse(args.text("hash")).data;
  if (hash === undefined) throw usageError("A transaction's hash has 64 hex digits.");
  return hash;
}

export default {
  async status(session) {
    const status = await session.client.txStatus(hashOf(session));
    return { json: status, text: describeTx(status, (await session.status()).now) };
  },
  async wait(session) {
    const hash = hashOf(session);
    // Asks once first, so that a wrong URL fails immediately and is not retried as an outage.
    await session.client.txStatus(hash);
    const status = await session.client.waitFor(hash, {
      onState: (state) => session.terminal.progress(`It is ${state}.`),
    });
    const text = describeTx(status, (await session.status()).now);
    if (status.state === "failed" || status.state === "expired")
      throw new AsteriaError("not-landed", text, { details: status });
    return { json: status, text };
  },
} satisfies Handlers;
