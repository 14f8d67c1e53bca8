// What a moderator reads when a round is exported or imported.

import type { Round } from "../service/core/round-views.js";
import {
  type Imported,
  type ImportRefusal,
  MAX_MANIFEST_BYTES,
  MOST_CHECK_REQUESTS,
  NAMED_MANIFESTS,
} from "../service/moderating/round-imports.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { ada, count, duration, networkName } from "./format-amounts-and-names.js";
import { ROUNDS, roundName, unverifiedWarning } from "./rounds.js";

const EXPORT = { command: "round export" };
const ASK_AGAIN = t`Ask for a fresh ${EXPORT} from the community that runs the round.`;

const CHOICES = lines(
  t`Give the share code that ${EXPORT} shows on the round's own bot, attach its manifest file, or name one of these:`,
  ...[...NAMED_MANIFESTS].map(
    ([id, { name, network }]) => t`• ${{ code: id }}: ${name}, for a bot on ${networkName(network)}. Not tried live.`,
  ),
);

const NOT_DERIVED = {
  scripts: "its scripts are not what this bot's validators give for its rules and times",
  vault: "its scripts are not kept in the vault that guards them until the end",
  founding: "the transaction that it points to did not found the round",
} as const;

const NO_ROOM = {
  community: "This community has",
  verified: "This bot has",
  unverified: "On scripts other than its own, this bot has",
} as const;

/** The refusals that carry no details. */
const FIXED = {
  empty: lines(t`That file is empty.`, CHOICES),
  "not-text": t`That file is not text. A manifest is a JSON file, as ${EXPORT} links to.`,
  "is-link": t`The bot opens no links. Download the manifest yourself and attach it, or give the share code.`,
  "unknown-name": lines(t`That is not a share code, a manifest or the name of one.`, CHOICES),
  "bad-code": t`That share code is damaged or incomplete. Copy all of it again: upper and lower case matter.`,
  "cut-short": t`That JSON is cut short. Attach it as a file, or give the share code.`,
  "bad-json": t`That is not valid JSON. ${ASK_AGAIN}`,
  "not-a-manifest": t`That is not a round's manifest. ${EXPORT} on the round's own bot gives one.`,
  "other-format": t`That manifest is in a newer format than this bot reads. The bot's operator must update it.`,
  "no-pot": t`Not imported: the chain has no open pot with that marker and ship policy. The round is closed, or the manifest is false.`,
  "pot-unopened": t`That round is not open yet, and its moderator can still change its board. Import it once it is.`,
  "too-crowded": t`Not imported: there is too much at that round's addresses to check in ${MOST_CHECK_REQUESTS} requests.`,
} as const;

export function explainImport(refusal: ImportRefusal): Text {
  switch (refusal.refused) {
    case "bad-fields":
      return lines(
        t`That manifest cannot be used.`,
        ...refusal.faults.map(({ field, problem }) => t`• ${{ code: field }}: ${problem}`),
        refusal.more > 0 && t`• and ${refusal.more} more`,
      );
    case "other-network":
      return t`That round is on ${networkName(refusal.theirs)}, and this bot plays on ${networkName(refusal.ours)}.${refusal.isNamed ? " Even there, it has not been tried live." : ""}`;
    case "name-reserved":
      return t`The name ${{ user: refusal.name }} belongs to a game that comes with the bot, and this is not that game. Do not trust whoever said so. To import it all the same, add another ${{ code: "name:" }}.`;
    case "contradicts":
      return t`That manifest misstates ${roundName(refusal.round)}, which this bot already has. Do not trust whoever sent it. ${{ command: `round follow round:${refusal.round.id}` }} follows the true round.`;
    case "not-derived":
      return t`Not imported: it claims this bot's validators, but ${NOT_DERIVED[refusal.part]}. It was altered, or made by another version of the bot. Pay nothing into it on this manifest's word.`;
    case "wrong-deposit":
      return t`Not imported: it asks a registration deposit of ${ada(refusal.statedLovelace)}, and a tournament on this network takes ${ada(refusal.usualLovelace)}. ${ASK_AGAIN}`;
    case "no-reference":
      return t`Not imported: the output ${{ code: refusal.reference }}, which should carry a script, is not on this chain. If the round is minutes old, try again soon.`;
    case "other-script":
      return t`Not imported: the output ${{ code: refusal.reference }} does not carry the script that the manifest names.`;
    case "not-plutus-v3":
      return t`Not imported: the script in ${{ code: refusal.reference }} is not Plutus V3, so the bot cannot play on it.`;
    case "many-pots":
      return t`Not imported: the chain has ${count(refusal.pots, "pot")} for that round, and a round has one.`;
    case "no-room":
      return t`${NO_ROOM[refusal.among]} ${refusal.most} live imported rounds, which is the most. A place is freed when a round is over, or when no channel follows it and nobody here has played in it.`;
    case "too-many-tries":
      return t`That is a lot of imports. Try again in ${duration(refusal.waitMs)}.`;
    case "cannot-check":
      return t`The bot cannot check that manifest now, because it cannot ask the chain. That says nothing about the round. Try again in ${duration(Math.max(60_000, refusal.waitMs))}.`;
    default:
      return FIXED[refusal.refused];
  }
}

const SOON = t`This channel will follow it and get its card once its history has been read. ${{ command: "round list" }} shows whether it has.`;

export function imported({ round, outcome, spentReferences }: Imported): Text {
  const known = t`This bot already has that round, as ${roundName(round)} (${{ code: round.id }}).`;
  if (outcome === "followed") return lines(known, ROUNDS.following(round));
  return lines(
    outcome === "new" ? t`Imported ${roundName(round)} (${{ code: round.id }}).` : known,
    unverifiedWarning(round) ??
      t`Its scripts are this bot's own, with exactly the stated rules, so nobody can take the pot before the end. Its name, board and prize are its maker's choice.`,
    spentReferences > 0 &&
      t`${count(spentReferences, "output")} that carried its scripts ${spentReferences === 1 ? "is" : "are"} spent. Each action must carry them itself, so it costs more, and may be too large to send.`,
    SOON,
    t`You can announce it. Admitting and closing stay with whoever opened it.`,
  );
}

function exportedLines(round: Round, how: Text, body: Text): Text {
  const { network } = round.manifest;
  return lines(
    how,
    body,
    network === "devnet"
      ? t`It holds no secret. A practice round exists only on this bot's practice chain, so the other bot must read that.`
      : t`It holds no secret. The other bot must be on ${networkName(network)}, and checks it against the chain.`,
    unverifiedWarning(round),
  );
}

export const IMPORTS = {
  choices: CHOICES,
  fileAndText: t`Attach a manifest or type one, not both. To name the round, write ${{ code: "name:" }} before the name.`,
  tooLarge: t`That file is too large to be a manifest, which has at most ${MAX_MANIFEST_BYTES / 1024} KB.`,
  asCode: (round: Round, code: string): Text =>
    exportedLines(
      round,
      t`To play ${roundName(round)} through another bot, a moderator there types:`,
      t`${{ command: `round import manifest:${code}` }}`,
    ),
  asJson: (round: Round, json: string): Text =>
    exportedLines(
      round,
      t`The manifest of ${roundName(round)}. Save it as a file, and attach that to ${{ command: "round import" }} on the other bot.`,
      t`${{ code: `${json}\n` }}`,
    ),
  download: "Download the manifest",
  showJson: { label: "Show as JSON", line: "round export as:json" },
} as const;
