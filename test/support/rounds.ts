import { expect } from "vitest";
import { call, PRACTICE_BUTTON, type TestBot } from "./bot.js";

export const csv = (...rows: string[]) => Buffer.from(["fuel,x,y", ...rows].join("\n"));

export const roundIds = async (bot: TestBot) =>
  (await call(`${bot.url}/api/v1/rounds`)).body.rounds.map(({ id }) => id);

/** Types a command and signs all of it with the practice wallet. Resolves once the bot has seen it in a block. */
export async function sign(bot: TestBot, user, line: string, file?: Uint8Array) {
  const offer = await user.say(line, file);
  const reply = await user.press(offer, PRACTICE_BUTTON);
  expect(reply.text).toMatch(/^Signed and sent/);
  await bot.skip(0);
  return offer;
}

/** Moves the chain on to so many seconds from a round's `startMs` or `endMs`. */
export async function skipTo(bot: TestBot, id: string, time: "startMs" | "endMs", seconds = 0) {
  const { time: tipSeconds } = (await bot.blockfrost("/blocks/latest")).body;
  await bot.skip(Math.max(0, (await bot.round(id))[time] / 1000 + seconds - tipSeconds));
}

/** The amount of ADA in the line of a reply that starts with this label. */
export function adaAfter(text: string, label: string): number {
  return Number(new RegExp(`${label}:? (?:about )?([\\d,.]+) ADA`).exec(text)[1].replaceAll(",", ""));
}

export async function practiceAda(user): Promise<number> {
  return adaAfter((await user.say("/wallet show")).text, "holds");
}

/** How many outputs lie at each of the round's addresses, by the devnet's own account. */
export async function lockedOutputs(bot: TestBot, id: string) {
  const { potAddress, pelletAddress, vaultAddress } = bot.game.rounds.get(id).layout;
  const count = async (address) => (await bot.blockfrost(`/addresses/${address}/utxos`)).body.length ?? 0;
  return { pot: await count(potAddress), pellets: await count(pelletAddress), vault: await count(vaultAddress) };
}
