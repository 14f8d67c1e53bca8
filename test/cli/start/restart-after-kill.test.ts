import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { signWebhook } from "../../../src/chain/blockfrost/webhook-signature.js";
import { seededRandom } from "../../../src/game/random.js";
import { startBlockfrostProxy } from "../../support/blockfrost-proxy.js";
import { scratchFolder } from "../../support/folders.js";
import { startTelegramServer } from "../../support/telegram/server.js";
import { signingSteps, TestWallet } from "../../support/wallet.js";
import { freePort, launch, running } from "../support.js";

const KILLS = 20;
const GAME = [
  ["create 10 5", "joined at (10, 5)"],
  ["move 8 3", "moved from (10, 5) to (8, 3)"],
  ["move 5 -2", "moved from (8, 3) to (5, -2)"],
  ["gather", "gathered 12 fuel"],
  ["move 0 0", "moved from (5, -2) to Asteria (0, 0)"],
  ["mine", "mined Asteria"],
];

test("killed 20 times in mid-game, the program loses nothing that it acknowledged and makes no move twice", async () => {
  const random = seededRandom("kills");
  // The devnet is in this process. It and its own bot outlive the program, and tell what really happened.
  const host = await running();
  const proxy = await startBlockfrostProxy(`${host.playgroundUrl}/blockfrost`);
  const telegram = await startTelegramServer();
  onTestFinished(() => Promise.all([proxy.stop(), telegram.close()]));
  const [group, ada] = [telegram.addGroup(), telegram.addUser("ada")];
  const wallet = new TestWallet(`${host.playgroundUrl}/blockfrost`);
  await host.fund(wallet.address, 200_000_000n);

  const [folder, PORT] = [scratchFolder(), await freePort()];
  const blockfrost = {
    BLOCKFROST_PROJECT_ID: "previewLocal",
    BLOCKFROST_URL: proxy.url,
    BLOCKFROST_WEBHOOK_TOKEN: "hook",
  };
  const start = () => launch(folder, { PORT, ...blockfrost, ...telegram.env });
  let program = start();
  await program.ready();

  let cues = 0;
  /** Makes the program look now, and not at its next poll. */
  async function cue() {
    const body = JSON.stringify({ id: `cue ${cues++}`, payload: [{ tx: { block_height: 1 } }] });
    const headers = {
      "content-type": "application/json",
      "blockfrost-signature": signWebhook("hook", body, Date.now()),
    };
    await fetch(`http://127.0.0.1:${PORT}/webhooks/blockfrost`, { method: "POST", headers, body }).catch(
      () => undefined,
    );
    await sleep(50);
  }
  const heard = (place, words: string) => telegram.messages(place).some(({ text }) => text.includes(words));
  const bytes = Buffer.from(await (await fetch(`${host.url}/api/v1/rounds/genesis/manifest`)).arrayBuffer());
  await ada.become("creator", group).ask(group, "/round import", { file: { bytes } });
  while (!heard(group, "500 ADA")) await cue();

  let kills = 0;
  let revived = Promise.resolve();
  let isDown = false;
  function kill() {
    if (isDown || kills === KILLS) return revived;
    isDown = true;
    kills++;
    const dead = program.end("SIGKILL");
    revived = dead.then(async () => {
      program = start();
      await program.ready();
      isDown = false;
    });
    return dead;
  }
  // Some strike at any moment of a step, and some while a request is out: before it is served, or before its answer.
  const maybeKillSoon = () => random() < 0.2 && setTimeout(kill, random() * 150);
  proxy.fault = async (path) => {
    if (isDown || kills === KILLS || random() > (path === "/tx/submit" ? 0.6 : 0.04)) return undefined;
    await kill();
    return random() < 0.5 ? "refuse" : "lose-answer";
  };

  /** Gives nothing if the program died under it. */
  async function attempt(step) {
    await revived;
    maybeKillSoon();
    const killsBefore = kills;
    return step().catch((error) => (isDown || kills > killsBefore ? undefined : Promise.reject(error)));
  }

  async function linkFor(line: string): Promise<string> {
    for (;;) {
      await revived;
      const [killsBefore, seen] = [kills, telegram.messages(ada.dm).length];
      const replies = () =>
        telegram
          .messages(ada.dm)
          .slice(seen)
          .filter(({ text }) => !text.includes("ada (SHIP"));
      maybeKillSoon();
      ada.send(ada.dm, `/ship ${line} round:genesis`);
      await expect.poll(() => replies().length > 0 || kills > killsBefore).toBe(true);
      // After a death Telegram hands over the last commands again, so a reply may be to an earlier one.
      const offer = replies().find(
        ({ text }) => text.toLowerCase().startsWith(line.split(" ")[0]) && text.includes(cellIn(line)),
      );
      const link = offer?.buttons.find(({ url }) => url?.includes("/sign/"))?.url;
      if (link) return link;
      await cue();
    }
  }
  const cellIn = (line: string) => line.split(" ").slice(1).join(", ");

  async function play(line: string) {
    const page = signingSteps(await linkFor(line), wallet);
    let sentHash: string | undefined;
    for (let view = { state: "unknown" }; view?.state !== "done"; await cue()) {
      view = await attempt(page.state);
      if (!view) continue;
      expect(sentHash ? ["pending", "done"] : ["open", "pending", "done"]).toContain(view.state);
      if (view.state === "open") view = (await attempt(page.sign))?.body;
      sentHash ??= view?.txHash;
      if (view) expect(view.txHash).toBe(sentHash);
    }
    const { slot } = await host.skip(600);
    // Until the program has seen the skip, it would build a transaction whose time is over.
    const slotSeen = async () => (await (await fetch(`http://127.0.0.1:${PORT}/api/v1/status`)).json()).tip?.slot;
    do await cue();
    while (!((await attempt(slotSeen)) >= slot));
  }

  const told = [];
  for (let ship = 0; kills < KILLS; ship++) {
    for (const [line, words] of GAME) {
      await play(line);
      told.push(`SHIP${ship} ${words}`);
    }
  }
  await revived;

  const onChain = (
    await host.blockfrost(`/addresses/${host.game.rounds.get("genesis").layout.shipAddress}/transactions`)
  ).body;
  expect(onChain).toHaveLength(told.length);
  const unheard = () => told.filter((words) => !heard(group, `ada (${words.replace(" ", ") ")}`));
  await expect.poll(unheard).toEqual([]);
  const [id] = (await (await fetch(`http://127.0.0.1:${PORT}/api/v1/rounds`)).json()).rounds.map((round) => round.id);
  const { ships, pellets, potLovelace } = await host.round();
  expect(await (await fetch(`http://127.0.0.1:${PORT}/api/v1/rounds/${id}`)).json()).toMatchObject({
    ships,
    pellets,
    potLovelace,
  });
  expect([kills, telegram.violations]).toEqual([KILLS, []]);
}, 480_000);
