/** Each kind of object has a shape of its own as well, so nothing depends on telling these apart. */
export const COLOURS = {
  panel: "#070a1a",
  dusk: "#34124f",
  rule: "#283060",
  ink: "#0a0d22",
  text: "#ffffff",
  soft: "#c6cef5",
  muted: "#a0aade",
  fuel: "#45dcf2",
  /** For tiny pellets. Hundreds of them at full brightness would hide the ships. */
  distantFuel: "#2b9fbd",
  gauge: "#086f8c",
  /** A pink would look like fuel to anyone who lacks red or green cones. */
  prize: "#de4bff",
  gold: "#ffc93c",
  paleGold: "#fff0b3",
  deepGold: "#e08e1b",
  glow: "#ff9d4d",
  ship: "#f3f5ff",
  action: "#ff7a45",
  /** Where a ship has flown, in a replay. */
  track: "#c65c32",
  startLine: "#a08cff",
} as const;
