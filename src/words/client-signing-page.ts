// The signing page's words for a link that a client made through the HTTP API. Its reader is in no chat.
import type { Refusal } from "../service/core/refusal.js";
import type { Account, Intent } from "../service/re-exported-types.js";
import { plain, plainSpan, type Text } from "../text/formatted-text.js";
import { WHY_LOST } from "./notices.js";

const ASK_AGAIN = "Ask the application for a new link.";

export const CLIENT_PAGE = {
  cancelled: "The application has cancelled this request. There is nothing to sign, and it cost nothing.",

  /** The bot knows the client's key, but not whether it is the client that the reader expects. */
  whose: ({ name, wallet }: Account): string =>
    `An application made this link, for the wallet ${wallet?.address ?? name}. If you did not ask it for this, do not sign.`,

  statusOf({ state, failure }: Intent): string {
    if (state === "pending") return "Sent. Waiting for a block. You can close this page.";
    if (state === "confirmed" || state === "settled") return "Confirmed. You can go back to the application.";
    return `This did not go through. ${WHY_LOST[failure ?? "unsigned"]} It cost nothing. ${ASK_AGAIN}`;
  },

  /** The usual explanation, less its sentences on what to type. */
  refusal({ refused }: Refusal, usual: Text): string {
    if (refused === "link-expired") return `This link has expired. ${ASK_AGAIN}`;
    if (refused === "rejected") return `The network rejected the transaction. It cost nothing. ${ASK_AGAIN}`;
    const commands = usual.filter((span) => typeof span === "object" && "command" in span).map(plainSpan);
    return plain(usual)
      .split(/(?<=\.) /)
      .filter((sentence) => !commands.some((command) => sentence.includes(command)))
      .join(" ");
  },
} as const;
