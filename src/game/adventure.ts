// The first flight: a track of four places, with a chest on the last.

export const CHEST_POSITION = 3;

export const ADVENTURE_ACTIONS = ["start", "left", "right", "chest", "leave"] as const;

/** One transaction of an adventure. `chest` and `leave` both end it, and return the deposit. */
export interface AdventureAction {
  readonly type: "adventure";
  readonly step: (typeof ADVENTURE_ACTIONS)[number];
  /** Whether it is a channel's, which anybody may move, and not one person's. */
  readonly isShared: boolean;
  /** The intent that started the adventure. Absent in that one itself. */
  readonly startId?: number | undefined;
}

export function isEnding(step: AdventureAction["step"]): boolean {
  return step === "chest" || step === "leave";
}

export type AdventureRefusal = {
  readonly refused: "adventure";
  readonly why: "started" | "not-started" | "at-the-start" | "at-the-chest" | "no-chest-here" | "starters-only";
};

/** Why the step cannot be taken from a position, which is absent if no adventure is under way. Nothing if it can. */
export function judgeAdventure(
  step: AdventureAction["step"],
  position: number | undefined,
  isStarter: boolean,
): AdventureRefusal | undefined {
  const no = (why: AdventureRefusal["why"]): AdventureRefusal => ({ refused: "adventure", why });
  if (position === undefined) return step === "start" ? undefined : no("not-started");
  switch (step) {
    case "start":
      return no("started");
    case "left":
      return position > 0 ? undefined : no("at-the-start");
    case "right":
      return position < CHEST_POSITION ? undefined : no("at-the-chest");
    case "chest":
      return position === CHEST_POSITION ? undefined : no("no-chest-here");
    case "leave":
      return isStarter ? undefined : no("starters-only");
  }
}
