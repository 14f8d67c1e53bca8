// Returns a batch of a round's pellets to its moderator, and with the last batch the pot and the scripts.

import { buildBatch } from "../chain/actions/build-action-tx.js";
import { planClose } from "../chain/actions/close-round.js";
import { CLOSED_PER_TX } from "../chain/deploy/estimate-job-costs.js";
import { CLOSE } from "../schemas/moderator-actions.js";
import { jobKind } from "./shared/job-kind.js";

export default jobKind({
  schema: CLOSE,
  isOwn: (work) => work.type === "close",
  refresh: ({ chainData }) => chainData.learnApi(),
  build(_work, funds, loadContext, { chainData }) {
    const context = loadContext();
    return buildBatch(context, funds, CLOSED_PER_TX, (most) => planClose(context, most, chainData.mayBeDolos));
  },
});
