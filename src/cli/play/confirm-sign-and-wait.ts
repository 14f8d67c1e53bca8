// Shows a transaction, asks, signs and waits.

import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import type { Progress } from "../../client/core/action-runner.js";
import { AsteriaError } from "../../client/core/error.js";
import { conditionsOf, craftOf } from "../../client/core/plan-ship-route.js";
import { withRetries } from "../../client/core/retry.js";
import type { Proposal } from "../../client/core/signing-wallet-interface.js";
import { needsTrust, review } from "../../client/key-wallet/review-tx.js";
import { type Risk, riskOfMove, riskOfStart } from "../../game/route-planner.js";
import type { ActionRequest, ResolvedAction } from "../../schemas/api-actions.js";
import { count, whenReached } from "../../words/format-amounts-and-names.js";
import type { Session } from "./command-session.js";
import { describeTx } from "./describe-tx-status.js";
import type { Result } from "./terminal.js";
import { actionTitle, preview } from "./tx-preview.js";

const RISKS: Readonly<Record<Risk, string>> = {
  stranded: "Careful: that strands the ship. From there no fuel would get it to Asteria.",
  "too-late": "Careful: from there no route reaches Asteria before the round ends.",
};

async function riskOf({ client }: Session, id: string, action: ResolvedAction): Promise<Risk | undefined> {
  if (action.type !== "create" && action.type !== "register" && action.type !== "move") return undefined;
  const [round, status] = await Promise.all([client.round(id), client.status()]);
  const [conditions, cell] = [conditionsOf(round, status), { x: action.x, y: action.y }];
  if (action.type !== "move") return riskOfStart(conditions, cell);
  const ship = round.ships.find(({ name }) => name === action.ship);
  return ship && riskOfMove(conditions, craftOf(ship), cell);
}

function wordsFor(progress: Progress): string | undefined {
  switch (progress.stage) {
    case "building":
      return "Building the transaction.";
    case "building-again":
      return "That one came too late, and was not sent. Building it again.";
    case "not-ready":
      return `Waiting until the ship can act, ${whenReached(progress.waitMs, 0)}.`;
    case "in-line":
      return `Waiting in line, behind ${count(progress.ahead, "other pilot")}.`;
    case "retrying":
      return `${progress.error.message} Trying again.`;
    case "sent":
      return `Sent ${progress.hash}`;
    case "state":
      return progress.state === "pending" ? "Waiting for a block." : undefined;
  }
}

function show({ terminal }: Session, progress: Progress): void {
  const [words, { stage }] = [wordsFor(progress), progress];
  if (words === undefined) return;
  if (stage === "sent" || stage === "building-again") terminal.note(words);
  else terminal.progress(words, stage === "in-line" ? words : stage);
}

/** Shows one transaction, and asks whether to sign it unless `signsAll`. `all` approves the command's later ones too. */
async function askApproval(session: Session, proposal: Proposal, signsAll: boolean): Promise<"no" | "yes" | "all"> {
  const { client, terminal, flags, signal } = session;
  const { build } = proposal;
  const [{ address }, network] = [await session.wallet(), networkNamed((await session.status()).network)];
  const found = await withRetries(() => review(proposal, client, { address, network }), signal);
  const risk = await withRetries(() => riskOf(session, build.round ?? "", build.action), signal);
  terminal.note([preview(build, found, network.name), ...(risk ? [RISKS[risk]] : [])].join("\n"));
  const isTrusted = flags.allowUnverified || !needsTrust(found, network);
  if (flags.yes && !isTrusted) {
    const message = found.isPotUnnamed
      ? "Not signed, since the bot would choose the pot. Give round create a --pot, add --allow-unverified if you trust the bot, or leave out --yes."
      : "Not signed. If you trust the bot and the round, add --allow-unverified, or leave out --yes.";
    throw new AsteriaError("unverified-round", message);
  }
  // Answering `all` does not approve a pot that has not been shown yet.
  if (signsAll && (isTrusted || (found.isPotUnnamed && build.cost.potLovelace === "0"))) return "all";
  if (!terminal.canAsk) {
    const message = "Not signed: there is no terminal to ask on. Add --yes to sign without asking.";
    throw new AsteriaError("no-terminal", message);
  }
  const answer = await terminal.ask(build.remaining ? "Sign it? [y/N, or a for all] " : "Sign it? [y/N] ", signal);
  if (build.remaining && /^a(ll)?$/.test(answer)) return "all";
  return /^y(es)?$/.test(answer) ? "yes" : "no";
}

export async function sign(session: Session, round: string | undefined, action: ActionRequest): Promise<Result> {
  const { client, flags, args, signal, known } = session;
  await session.wallet();
  let signsAll = flags.yes;
  const windowMs = args.integer("window");
  // The client's own choice is for a wallet that signs at once.
  const usualSeconds = flags.yes ? undefined : Math.min(600, (await session.status()).windowSeconds);
  let builtIn: string | null = null;
  const outcome = await client.act(round, action, {
    until: flags.wait ? "confirmed" : "pending",
    whenReady: flags.whenReady,
    windowSeconds: windowMs === undefined ? usualSeconds : Math.ceil(windowMs / 1000),
    signal,
    async approve(proposal) {
      builtIn = proposal.build.round;
      const approval = await askApproval(session, proposal, signsAll);
      signsAll = approval === "all";
      return approval !== "no";
    },
    onProgress(progress) {
      if (progress.stage === "sent" && action.type === "round-create" && builtIn) known.opening = builtIn;
      show(session, progress);
    },
  });
  const { now } = await client.status().catch(() => session.status());
  const heading =
    outcome.events.length > 0
      ? []
      : [`${outcome.state === "pending" ? "Sent" : "Done"}: ${actionTitle(outcome.action)} (round ${outcome.round}).`];
  const follow = outcome.state === "pending" ? [`To follow it: asteria-bot tx wait ${outcome.hash}`] : [];
  return { json: outcome, text: [...heading, describeTx(outcome, now), ...follow].join("\n") };
}
