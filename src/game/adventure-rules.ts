// The adventure, which players know as the first flight: a track of four places, with a chest on the last.

export const CHEST_POSITION = 3;

/** `chest` and `leave` both end the adventure, and return the deposit. */
export const ADVENTURE_ACTIONS = ["start", "left", "right", "chest", "leave"] as const;

export type AdventureChoice = (typeof ADVENTURE_ACTIONS)[number];

export function isEnding(step: AdventureChoice): boolean {
  return step === "chest" || step === "leave";
}

export type AdventureRefusal = {
  readonly refused: "adventure";
  readonly why: "started" | "not-started" | "at-the-start" | "at-the-chest" | "no-chest-here" | "starters-only";
};

/** Why the action is not allowed at a position, which is absent if no adventure is under way. Nothing if it is. */
export function judgeAdventure(
  step: AdventureChoice,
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
