import { isSameGame, type Manifest } from "../manifest.js";

const REFERENCES = "3d308c0f3deb1eff764cbb765452c53d30704748681d7acd61c7775aeb8a8e46";
/** The token `auth`. */
const ADMIN_UNIT = "db0d968cda2cc636b28c0f377e66691a065b8004e57be5129aeef82261757468";

const pot = { hash: "d55e332cd46d2abfe24dfa0558c2dedd0114d00424352eb807aac137", reference: `${REFERENCES}#0` };
const ship = { hash: "0291ae7aebaf064b785542093c2b13169effb34462301e68d4b44f43", reference: `${REFERENCES}#1` };
const pellet = { hash: "3babcffc6102ec25ced40e1a24fba20371925c46f0299b2b9456360e", reference: `${REFERENCES}#2` };

/** From the figures that txpipe/asteria publishes. Not tried live: an import checks it like any other manifest. */
const TXPIPE_MAINNET: Manifest = {
  format: 1,
  edition: "txpipe",
  name: "TxPipe mainnet",
  network: "mainnet",
  rules: {
    leastDistance: 50,
    tankFuel: 5,
    startingFuel: 5,
    fuelPerStep: 1,
    speed: { steps: 1, ms: 12_096_000 },
    minePercent: 50,
    entryFeeLovelace: 1_000_000n,
  },
  // Its scripts know neither a start nor an end.
  startMs: 0,
  endMs: null,
  markers: { pot: ADMIN_UNIT, pellet: ADMIN_UNIT },
  scripts: { pot, ship, pellet, shipPolicy: ship, fuelPolicy: pellet },
};

/** The manifests that come with the bot, by the name that imports each. */
export const NAMED_MANIFESTS: ReadonlyMap<string, Manifest> = new Map([["txpipe-mainnet", TXPIPE_MAINNET]]);

/** The name under which the bot ships this game, if it does. */
export function namedAs(manifest: Manifest): string | undefined {
  return [...NAMED_MANIFESTS].find(([, named]) => isSameGame(named, manifest))?.[0];
}
