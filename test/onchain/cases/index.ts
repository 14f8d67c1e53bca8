import type { Group } from "../support/round-scenario.js";
import { ADMIT } from "./admit.js";
import { ADVENTURE } from "./adventure.js";
import { BLOATED_OUTPUTS } from "./bloated-outputs.js";
import { CANCEL } from "./cancel.js";
import { COCKPIT_FLIGHT } from "./cockpit-flight.js";
import { COCKPIT_HOLDINGS } from "./cockpit-holdings.js";
import { COCKPIT_MINE } from "./cockpit-mine.js";
import { COCKPIT_RECLAIM } from "./cockpit-reclaim.js";
import { CREATE } from "./create.js";
import { CUSTODY } from "./custody.js";
import { DOUBLES } from "./double-satisfaction.js";
import { FUEL } from "./fuel.js";
import { GATHER } from "./gather.js";
import { MINE } from "./mine.js";
import { MOVE } from "./move.js";
import { ONE_POT } from "./one-pot.js";
import { PILOTING } from "./pilot.js";
import { REDEEMERS } from "./redeemers.js";
import { TIME } from "./time.js";
import { UNOPENED } from "./unopened.js";

/** Shared by the tests and by `npm run onchain:mutate`. */
export const GROUPS: readonly Group[] = [
  CREATE,
  MOVE,
  GATHER,
  MINE,
  PILOTING,
  ONE_POT,
  CUSTODY,
  UNOPENED,
  ADMIT,
  CANCEL,
  FUEL,
  TIME,
  DOUBLES,
  BLOATED_OUTPUTS,
  REDEEMERS,
  ADVENTURE,
  COCKPIT_FLIGHT,
  COCKPIT_HOLDINGS,
  COCKPIT_MINE,
  COCKPIT_RECLAIM,
].flat();
