import { buildDeployment } from "../chain/deploy/build-whole-deployment.js";
import type { Edition, RoundSetup } from "../chain/deploy/validator-edition-types.js";
import { NETWORKS, slotStartMs } from "../chain/ledger/networks-and-slots.js";
import type { Manifest } from "../chain/manifest.js";
import { LOVELACE_PER_ADA } from "../game/format-ada.js";
import { scatterPellets } from "../game/pellet-placement.js";
import { seededRandom } from "../game/random.js";
import { isRefusal } from "../game/refusal.js";
import type { Rules } from "../game/rules.js";
import type { Ledger } from "./ledger.js";
import { PARAMETERS } from "./protocol-parameters.js";
import type { Wallets } from "./wallets.js";

export const GENESIS = "genesis";

/** Pellets must be placed before the start. The devnet then skips this time. */
const PLACING_MS = 120_000;
const LASTS_MS = 100 * 365 * 24 * 3_600_000;

const LANDMARKS = [
  { cell: { x: -8, y: 3 }, fuel: 80, prizes: [] },
  { cell: { x: 5, y: -2 }, fuel: 120, prizes: [] },
];
const FIELD = { count: 24, nearestSteps: 6, furthestSteps: 22, leastFuel: 20, mostFuel: 100, apartSteps: 5 };

/** Puts the practice round on the chain, by the same transactions as any other round, and starts it. */
export function deployGenesis(
  ledger: Ledger,
  wallets: Wallets,
  rules: Rules,
  editionFor: (setup: RoundSetup) => Edition,
): Manifest {
  const moderator = wallets.of(GENESIS);
  const funds = wallets.fundsOf(moderator);
  const [seed] = funds.utxos;
  if (!seed) throw new Error("The practice round's moderator has no funds.");

  const network = NETWORKS.devnet;
  const startMs = slotStartMs(network, ledger.tip.slot) + PLACING_MS;
  const setup: RoundSetup = {
    name: GENESIS,
    network,
    rules,
    startMs,
    endMs: startMs + LASTS_MS,
    potLovelace: 500n * LOVELACE_PER_ADA,
    pellets: scatterPellets(LANDMARKS, FIELD, seededRandom(GENESIS)),
    moderator: moderator.key.hash,
    seed,
  };
  const deployment = buildDeployment(PARAMETERS, editionFor(setup), setup, funds, ledger.tip.slot);
  if (isRefusal(deployment)) throw new Error(`The practice round cannot be deployed: ${deployment.refused}.`);
  for (const tx of deployment.txs) wallets.send(moderator, tx);
  ledger.advance(PLACING_MS);
  return deployment.manifest;
}
