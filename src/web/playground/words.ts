// Every word of the playground that does not come from the bot.
export const PLAYGROUND_PAGE = {
  brand: "Asteria",
  badge: "Playground",
  playMoney: "Practice · play money",
  map: "Map",
  menu: "Players, channels and time",
  menuButton: (player: string): string => `${player} · Menu`,
  offline: "The bot is not answering. Start it again with npm start, and this page carries on by itself.",
  channel: (name: string): string => `#${name}`,
} as const;

export const PLAYERS = {
  defaults: ["Alice", "Bob"],
  heading: "Play as",
  field: "New player's name",
  placeholder: "New player",
  add: "Add",
  addLabel: "Add player",
} as const;

export const MODERATOR = {
  label: "Moderator",
  note: (player: string): string => `Lets ${player} run rounds with /round, and attach a board as a CSV file.`,
} as const;

export const ATTACHMENT = {
  attach: "Attach a CSV file",
  remove: "Remove",
  tooLarge: (mostMiB: number): string => `That file is too large. A board has at most ${mostMiB} MiB.`,
  empty: "That file is empty.",
  unreadable: "That file could not be read. Choose it again.",
} as const;

export const CHANNELS = {
  defaults: ["general"],
  heading: "Channels",
  field: "New channel's name",
  placeholder: "New channel",
  add: "Add",
  addLabel: "Add channel",
} as const;

export const TIME = {
  heading: "Skip time",
  note: "Flights take minutes. Skipping moves the game's clock for every player.",
  skips: [
    { seconds: 60, label: "1 min" },
    { seconds: 600, label: "10 min" },
    { seconds: 3600, label: "1 h" },
  ],
  button: (label: string): string => `+${label}`,
  buttonLabel: (label: string): string => `Skip ${label}`,
  skipped: (label: string): string => `Skipped ${label} ahead.`,
} as const;

export const TIMELINE = {
  label: "Messages",
  bot: "Asteria bot",
  onlyFor: (player: string): string => `Only ${player} can see this`,
  direct: (player: string): string => `Direct message to ${player}`,
  newMessages: "New messages ↓",
  picture: "A picture of the board",
  pictureGone: (alt: string): string => `This picture is no longer here. ${alt}`,
  lost: "No answer came from the bot, so that may not have been done. Try again once it is back.",
  reset: "The bot's data was reset, so this is a new game. The old private messages were cleared.",
} as const;

export const WELCOME = {
  title: "Race to Asteria",
  text: "Asteria is an asteroid at (0, 0) that holds a pot of ADA. Launch a ship, refuel on the way, and mine your share.",
  practice: "This chat runs the same bot as Discord and Telegram, on a practice chain with play money.",
  start: "Start with",
} as const;

export const COMMAND_BOX = {
  label: "Command",
  placeholder: (player: string): string => `Type / to play as ${player}`,
  send: "Send",
  suggestions: "Commands",
} as const;

export const TUTORIAL_WORDS = {
  heading: "Win in five actions",
  steps: {
    create: { title: "Launch a ship", text: "It starts with a full tank. The entry fee goes into the pot." },
    fly: { title: "Fly to a pellet", text: "Every step burns fuel, and pellets hold more." },
    gather: { title: "Refuel", text: "Fill the tank from the pellet under your ship." },
    land: { title: "Fly to Asteria", text: "The pot is at the centre of the board." },
    mine: { title: "Mine the pot", text: "Your share goes straight to your wallet." },
  },
  over: "Done: ",
  tip: "Each action asks for a signature. If your ship is not ready yet, skip ahead.",
  autopilot: "Or sign once, and let the bot fly:",
  next: (step: number, steps: number, title: string): string => `Action ${step} of ${steps}: ${title}`,
  sign: (label: string): string => `Now press “${label}”.`,
  waiting: "Waiting for the next block…",
  flown: "With autopilot, fly a whole route, or see how the flight goes:",
  won: "You won! Race again on autopilot, or look around:",
} as const;
