// Turns a batch of a tournament's registrations into ships.

import { buildBatch } from "../chain/actions/build-action-tx.js";
import { planAdmit } from "../chain/actions/tournament-register-and-admit.js";
import { ADMIT } from "../schemas/moderator-actions.js";
import { jobKind } from "./shared/job-kind.js";

export default jobKind({
  schema: ADMIT,
  isOwn: (work) => work.type === "admit",
  build({ pot, entries, txs }, funds, loadContext) {
    const context = loadContext();
    // In batches of equal size, so that the last transaction is not left with a few.
    return buildBatch(context, funds, Math.ceil(entries.length / txs), (most) =>
      planAdmit(context, pot, entries.slice(0, most)),
    );
  },
});
