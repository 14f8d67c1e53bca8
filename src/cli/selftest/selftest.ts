// `asteria-bot selftest`, from its key file to its verdict.

import type { KeyRing } from "../../chain/keys/key-from-key-file.js";
import { AsteriaError } from "../../client/core/error.js";
import { readKeyRing } from "../../client/key-wallet/key-signer.js";
import { isRefusal } from "../../game/refusal.js";
import type { RunningGame } from "../../service/create-game-service.js";
import { isFolderLocked } from "../../store/data-folder-lock.js";
import { type Intent, isSent } from "../../store/intents.js";
import { explainToClient } from "../../words/api-refusals.js";
import { ada, count, duration, networkName, roughAda } from "../../words/format-amounts-and-names.js";
import { exitCodeOf } from "../play/exit-codes.js";
import { Terminal } from "../play/terminal.js";
import { messageOf, scrubber } from "../settings/logger.js";
import type { Settings } from "../settings/settings.js";
import type { Bot } from "../start/start-bot.js";
import { TestSteps } from "./next-step.js";
import { Progress } from "./progress.js";
import { runSteps } from "./run-steps.js";
import { forgetTest, hasTest, loadTest, type SavedTest, saveTest } from "./saved-test.js";
import { folderFor, isPractice, startOwnBot } from "./start-test-bot.js";
import { TestWallet } from "./test-wallet.js";
import { estimateTest, roundOptions, type Times, timesFor } from "./tiny-round.js";
import { refuseStalledChain, untilAnswered } from "./wait-for-answers.js";

export interface SelftestFlags {
  readonly key: string;
  readonly yes?: true;
  readonly blockSeconds?: number;
}

const CARDANO_BLOCK_MS = 20_000;
const INTERRUPTED = 130;
/** Besides the round's own time: closing it, and the blocks that must follow. */
const CLOSING_BLOCKS = 5;

interface Session {
  readonly bot: Bot;
  readonly wallet: TestWallet;
  readonly folder: string;
  readonly times: Times;
  readonly terminal: Terminal;
  readonly progress: Progress;
}

async function refuseAutopilotKey({ AUTOPILOT_KEY_FILE: path }: Settings, { key }: KeyRing): Promise<void> {
  // One that cannot be read is the doctor's to report. The test does not use it.
  const autopilot = path === undefined ? undefined : await readKeyRing(path).catch(() => undefined);
  if (autopilot?.key.hash !== key.hash) return;
  throw new AsteriaError(
    "bad-key-file",
    "That is autopilot's key, whose ADA a running bot pledges as collateral. Make another with: asteria-bot key new selftest.skey",
  );
}

async function fundWithPlayMoney(playgroundUrl: string, address: string, lovelace: bigint): Promise<void> {
  const response = await fetch(`${playgroundUrl}/devnet/fund`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ address, lovelace: String(lovelace) }),
  });
  if (!response.ok) throw new Error(`The practice chain gave no play money: ${await response.text()}`);
}

/** Shows the cost, asks, and plans the round. Nothing is sent yet. */
async function begin(session: Session, isAgreed: boolean): Promise<SavedTest> {
  const { bot, wallet, folder, times, terminal } = session;
  const { game, playgroundUrl } = bot;
  const { address } = wallet;
  refuseStalledChain(game, times);
  const { feeLovelace, lockedLovelace, neededLovelace } = estimateTest(game.chainData.parameters);
  if (playgroundUrl) await fundWithPlayMoney(playgroundUrl, address, neededLovelace);
  const { lovelace, freeLovelace } = await untilAnswered(session, () => wallet.balance());
  const takesMs = times.deployMs + times.lastsMs + CLOSING_BLOCKS * times.blockMs;
  terminal.note(
    [
      `The self-test deploys, plays and closes a tiny round on ${networkName(game.network.name)}.`,
      `  Wallet   ${address}`,
      `  Holds    ${ada(lovelace)}${playgroundUrl ? " of play money" : ""}`,
      `  Costs    about ${roughAda(feeLovelace)} in network fees`,
      `  Locks    about ${roughAda(lockedLovelace)}, which comes back at the end`,
      `  Takes    ${playgroundUrl ? "a few blocks, since the waits are skipped" : `about ${duration(takesMs)}`}`,
    ].join("\n"),
  );
  if (freeLovelace < neededLovelace) {
    const message = `The wallet has too little: the test needs ${roughAda(neededLovelace)}, and it can spend ${ada(freeLovelace)}. Send ${roughAda(neededLovelace - freeLovelace)} or more to ${address}, and run this again.`;
    throw new AsteriaError("too-little-ada", message, { status: 400 });
  }
  if (!isAgreed && !terminal.canAsk)
    throw new AsteriaError(
      "no-terminal",
      "Nothing was sent, because there is no terminal to ask on. Add --yes to agree.",
    );
  if (!isAgreed && !["y", "yes"].includes(await terminal.ask("Start it? [y/N] ", new AbortController().signal)))
    throw new AsteriaError("declined", "Nothing was sent.");

  // Read again, since the question may have been open for long.
  const { lovelace: beforeLovelace } = await untilAnswered(session, () => wallet.balance());
  const planned = await untilAnswered(session, () =>
    game.roundCreator.create(wallet.player, roundOptions(times, game.clock.nowMs)),
  );
  if (isRefusal(planned))
    throw new Error(`Could not plan the round: ${explainToClient(planned, game.clock.nowMs).message}`);
  const test = { address, roundId: planned.job.roundId, blockMs: times.blockMs, beforeLovelace };
  saveTest(folder, test);
  return test;
}

/** A test that has signed nothing is not under way. It starts afresh, with all of its time. */
function isUnderWay({ store }: RunningGame, { roundId }: SavedTest): boolean {
  return store.intents.ofJobs(roundId).some(({ state, failure }) => isSent({ state }) || failure === "timed-out");
}

/** Prints what was spent. Gives the cause if the wallet's balance disagrees. */
async function reportCost(session: Session, test: SavedTest, landed: readonly Intent[]): Promise<string | undefined> {
  const { bot, wallet, progress } = session;
  const pilots = landed.filter(({ action }) => action.type === "create").length;
  const feeLovelace = landed.reduce((total, { tx }) => total + (tx?.cost.feeLovelace ?? 0n), 0n);
  const { lovelace } = await untilAnswered(session, () => wallet.balance());
  const requests = [...bot.game.budget.usage.outcomes.values()].reduce((total, more) => total + more, 0);
  progress.result(
    [
      `Spent ${ada(feeLovelace)} on the fees of ${count(landed.length, "transaction")}.`,
      `The wallet held ${ada(test.beforeLovelace)}, and now holds ${ada(lovelace)}. Nothing is left on the chain to take back.`,
      ...(pilots > 0 ? [`The wallet keeps ${count(pilots, "pilot token")}, of no further use.`] : []),
      `This run made ${count(requests, "Blockfrost request")}.`,
    ].join("\n"),
  );
  const missing = test.beforeLovelace - feeLovelace - lovelace;
  if (missing === 0n) return undefined;
  const difference = missing > 0n ? `${ada(missing)} less` : `${ada(-missing)} more`;
  return `The wallet holds ${difference} than the fees explain. Did anything else use it, or play in the round?`;
}

/** Runs the test to its end, and throws if it failed. */
async function finish(session: Session, test: SavedTest): Promise<void> {
  const { bot, wallet, folder, times, progress } = session;
  const { game } = bot;
  const { roundId } = test;
  const plan = game.store.plans.get(roundId);
  if (!plan) throw new Error(`The round ${roundId} is missing from the database in ${folder}.`);
  const steps = new TestSteps(game, wallet, plan);
  const onFailure = (failure: string): void => {
    saveTest(folder, { ...test, failure });
    progress.warn(`${failure}\nThe test has failed, and now takes back what is locked.`);
  };
  const failure = await runSteps({ game, steps, roundId, times, progress, failure: test.failure, onFailure });
  const mismatch = await reportCost(session, test, steps.signed().filter(isSent));
  const causes = [failure, mismatch].filter((cause) => cause !== undefined);
  if (causes.length === 0) progress.result(`The self-test passed on ${networkName(game.network.name)}.`);
  forgetTest(folder);
  if (causes.length > 0) throw new Error(["The self-test failed.", ...causes].join("\n"));
}

async function run(settings: Settings, flags: SelftestFlags, terminal: Terminal, progress: Progress): Promise<void> {
  const folder = folderFor(settings);
  const ring = await readKeyRing(flags.key);
  await refuseAutopilotKey(settings, ring);
  const usualBlockMs = isPractice(settings) ? settings.DEVNET_BLOCK_MS : CARDANO_BLOCK_MS;
  const times = timesFor(flags.blockSeconds ? flags.blockSeconds * 1000 : (loadTest(folder)?.blockMs ?? usualBlockMs));
  const bot = await startOwnBot(settings, ring, times, (text) => progress.warn(text));
  try {
    const session = { bot, wallet: new TestWallet(bot.game, ring), folder, times, terminal, progress };
    // Read only now, when the folder's lock is held.
    const saved = loadTest(folder);
    if (!saved || !isUnderWay(bot.game, saved)) {
      forgetTest(folder);
      return await finish(session, await begin(session, flags.yes === true));
    }
    if (saved.address !== session.wallet.address)
      throw new AsteriaError("bad-key-file", `A test is under way with another key: that of ${saved.address}.`);
    terminal.note("Going on with the test that was interrupted.");
    await finish(session, saved);
  } finally {
    await bot.stop();
  }
}

/** Gives the exit code. */
export async function selftest(settings: Settings, flags: SelftestFlags): Promise<number> {
  const terminal = new Terminal(false);
  const progress = new Progress(terminal, scrubber(settings));
  const folder = folderFor(settings);
  if (isFolderLocked(folder)) throw new Error(`Another self-test is running in ${folder}. Wait for it, or stop it.`);
  const stopWith = (message: string): void => {
    const advice = `The test is not finished. Run it again with its key to go on, and keep ${folder} until then: taking the ADA back needs it.`;
    progress.warn(hasTest(folder) ? `${message}\n${advice}` : message);
  };
  // Every step is stored before it is sent, so there is nothing to wait for.
  for (const signal of ["SIGINT", "SIGTERM"]) {
    process.on(signal, () => {
      stopWith("Interrupted.");
      process.exit(INTERRUPTED);
    });
  }
  try {
    await run(settings, flags, terminal, progress);
    return 0;
  } catch (error) {
    stopWith(messageOf(error));
    return error instanceof AsteriaError ? exitCodeOf(error) : 1;
  }
}
