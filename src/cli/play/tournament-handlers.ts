import { formatCell } from "../../game/cell.js";
import type { RoundSummary } from "../../schemas/round-answers.js";
import { ada, count } from "../../words/format-amounts-and-names.js";
import { table } from "../shared/text-table.js";
import { chooseRound, takesRegistrations } from "./choose-round-and-ship.js";
import type { Handlers, Session } from "./command-session.js";
import { sign } from "./confirm-sign-and-wait.js";

const ROWS_PER_PAGE = 100;

const isTournament = ({ entry }: RoundSummary): boolean => entry === "tournament";

export const chooseTournament = (session: Session): Promise<string> =>
  chooseRound(session, takesRegistrations, isTournament);

export default {
  register: async (session) =>
    sign(session, await chooseTournament(session), { type: "register", ...session.args.cell() }),
  unregister: async (session) => sign(session, await chooseTournament(session), { type: "unregister" }),

  async list(session) {
    const [round, page] = [await chooseTournament(session), session.args.integer("page") ?? 1];
    const answer = await session.client.registrations(round, { page, limit: ROWS_PER_PAGE });
    const rows = answer.results.map(({ cell, paidLovelace, fault, address }) => [
      cell ? formatCell(cell) : "-",
      ada(BigInt(paidLovelace)),
      fault ?? "valid",
      address ?? "-",
    ]);
    const pages = Math.ceil(answer.total / ROWS_PER_PAGE);
    const total = `${count(answer.total, "registration")} in ${round}${pages > 1 ? `, page ${page} of ${pages}` : ""}.`;
    const listing = rows.length > 0 ? [table([["Cell", "Paid", "State", "Wallet"], ...rows])] : [];
    return { json: { round, ...answer }, text: [total, ...listing].join("\n") };
  },
} satisfies Handlers;
