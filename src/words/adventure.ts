// The first flight's track and story.

import { type AdventureChoice, type AdventureRefusal, CHEST_POSITION } from "../game/adventure-rules.js";
import type { AdventureAction } from "../schemas/adventure-action.js";
import { ADVENTURE_FEES_LOVELACE, type Adventure } from "../service/active-adventures.js";
import type { CommandButton } from "../service/core/command-button.js";
import { lines, type Text, t } from "../text/formatted-text.js";
import { ada } from "./format-amounts-and-names.js";

/** By position: for arriving from the left, and for coming back. */
const STORY = [
  [
    "The hatch closes. Three hops away, something glints on an asteroid.",
    "Back at the dock. The glint is still out there.",
  ],
  [
    "You clear the dock. A script on Cardano checked that hop, as it will every move in the race.",
    "You drift back toward the lights of the dock.",
  ],
  ["Ice rattles on the hull. The glint has a lid, and it is one hop away.", "You leave the chest behind, for now."],
  ["You land beside a chest. It holds the deposit."],
] as const;

const WHOLE_COST = t`In all it takes ${CHEST_POSITION + 2} signatures, and about ${ada(ADVENTURE_FEES_LOVELACE)} in network fees.`;

export function adventureLine({ step, isShared }: Pick<AdventureAction, "step" | "isShared">): string {
  return `adventure ${step} ${isShared ? "together" : "solo"}`;
}

const LABELS: Readonly<Record<AdventureChoice, string>> = {
  start: "Start",
  left: "← Left",
  right: "Right →",
  chest: "Open the chest",
  leave: "Leave, with my deposit",
};

export function adventureButton(step: AdventureChoice, isShared: boolean): CommandButton {
  return {
    label: step === "start" && isShared ? "Start together" : LABELS[step],
    line: adventureLine({ step, isShared }),
  };
}

/** The button that leads forward comes first. */
export function buttonsAt(position: number, isShared: boolean): CommandButton[] {
  const forward = adventureButton(position === CHEST_POSITION ? "chest" : "right", isShared);
  return position > 0 ? [forward, adventureButton("left", isShared)] : [forward];
}

/** The words are for screen readers, which make little of the drawing. */
export function track(position: number): Text {
  const places = Array.from({ length: CHEST_POSITION + 1 }, (_, at) => {
    const scenery = at === CHEST_POSITION ? "🎁" : at === 0 ? "🛰️" : "";
    return at === position ? `${at === 0 ? scenery : ""}🚀${at === 0 ? "" : scenery}` : scenery || "○";
  });
  return t`${places.join(" ── ")}   (${position} of ${CHEST_POSITION})`;
}

export function adventureTitle({ step, isShared }: AdventureAction): string {
  const name = isShared ? "the channel's first flight" : "your first flight";
  return {
    start: `Start ${name}`,
    left: `Hop left on ${name}`,
    right: `Hop right on ${name}`,
    chest: `Open the chest of ${name}`,
    leave: `Leave ${name}`,
  }[step];
}

export function adventureDetails(
  { step, isShared }: AdventureAction,
  adventure: Adventure | undefined,
  isStarter: boolean,
): Text[] {
  if (!adventure) {
    return [
      t`A lesson in signing, with no entry fee: ${CHEST_POSITION} hops to a chest, which returns all of your deposit, whose exact size depends on your wallet. ${WHOLE_COST} You can also leave with the deposit at any time.`,
      isShared ? t`Anybody may move it, and the deposit can only return to you.` : t`Only your wallet can move it.`,
    ];
  }
  const { position } = adventure.track;
  if (step === "left" || step === "right")
    return [t`From place ${position} to place ${position + (step === "left" ? -1 : 1)} of ${CHEST_POSITION}.`];
  return [
    t`The flight ends, and its deposit returns to ${isStarter ? "your wallet" : t`${{ user: adventure.starter.name }}, who started it`}.`,
  ];
}

/** `position` is absent once the adventure has ended. */
export function adventurePost({ step, isShared }: AdventureAction, name: string, position: number | undefined): Text {
  const who = t`${{ user: name }}`;
  if (position === undefined) {
    return step === "leave"
      ? t`👋 ${who} left the first flight, and the deposit is back.`
      : t`🎁 ${who} opened the chest, and the deposit is back${isShared ? " with whoever started the flight" : ""}. That is all there is to signing: the real race works the same way.`;
  }
  const what = step === "start" ? `started a first flight${isShared ? " for everyone here" : ""}` : `hopped ${step}`;
  return lines(t`${who} ${what}.`, track(position), STORY[position]?.[step === "left" ? 1 : 0]);
}

export function adventureUndone(action: AdventureAction, name: string): Text {
  return t`↩️ The network undid the block with "${adventureTitle(action)}" by ${{ user: name }}. That happens now and then, and most transactions are confirmed again shortly.`;
}

export function adventureCard({ track: { position, isShared }, starter, isPending }: Adventure): Text {
  return lines(
    isShared
      ? t`${{ bold: "The channel's first flight" }}, started by ${{ user: starter.name }}`
      : t`${{ bold: "Your first flight" }}`,
    track(position),
    isPending && t`The last transaction is still on its way to the chain.`,
  );
}

const WHY: Readonly<Record<AdventureRefusal["why"], string>> = {
  started: "That first flight has started already.",
  "not-started": "That first flight is not under way.",
  "at-the-start": "The track ends here on the left. The chest lies to the right.",
  "at-the-chest": "The track ends here on the right, at the chest.",
  "no-chest-here": `The chest lies at place ${CHEST_POSITION}, to the right.`,
  "starters-only": "Only whoever started this flight can end it early. Anybody can fly on to the chest.",
};

export const ADVENTURE = {
  why: ({ why }: AdventureRefusal): Text => t`${WHY[why]}`,
  intro: lines(
    t`${{ bold: "The first flight" }} teaches signing before you pay an entry fee.`,
    track(0),
    t`Hop ${CHEST_POSITION} times to the chest, which returns your deposit. ${WHOLE_COST}`,
  ),
  communityOnly: t`Flying together takes a server or a group. Here you can fly solo.`,
  nextRound: (name: string): Text => t`Ready? ${{ user: name }} is waiting.`,
  noRound: t`No round is open here just now. A moderator can open one.`,
  own: { label: "My own flight", line: "adventure mode:solo" },
  show: { label: "First flight", line: "adventure" },
} as const;
