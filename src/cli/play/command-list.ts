// The commands that play against a running bot. Their options are the chat's own, from commands/.

import type { Handlers } from "./command-session.js";

export interface PlayCommand {
  readonly name: string;
  readonly description: string;
  /** `signs` shows a transaction and signs it. `own` needs the key only to find your ship. */
  readonly needs: "signs" | "own" | "nothing";
  /** The file in commands/ whose options it takes, if that is not `<group>-<name>`. Null takes a transaction's hash. */
  readonly like?: string | null;
  /** What follows the command's name. */
  readonly examples: readonly string[];
}

export interface PlayGroup {
  readonly name: string;
  readonly description: string;
  readonly entries: readonly PlayCommand[];
  /** These act on a channel or a chat account, and a program has neither. */
  readonly chatOnly?: readonly string[];
  handlers(): Promise<{ default: Handlers }>;
}

const entry =
  (needs: PlayCommand["needs"], like?: PlayCommand["like"]) =>
  (name: string, description: string, ...examples: string[]): PlayCommand => ({
    name,
    description,
    needs,
    like,
    examples,
  });
const [signs, own, reads] = [entry("signs"), entry("own"), entry("nothing")];
const readsRound = entry("nothing", "round-close");

export const PLAY_GROUPS: readonly PlayGroup[] = [
  {
    name: "ship",
    description: "create and fly your ship on a running bot, signing with a key file",
    handlers: () => import("./ship-handlers.js"),
    entries: [
      signs("create", "join the round with a new ship, at a cell or at one that the bot picks", "", "10 5 --yes"),
      signs("move", "fly to a cell", "5 -2", '"(5, -2)" --when-ready', "asteria --ship SHIP3"),
      signs("gather", "take fuel, and any prize, from the pellet under your ship", "", "10"),
      signs("mine", "at (0, 0), take your share of the pot", "--when-ready"),
      signs("next", "take the next action of the fastest route: fly, gather or mine", "--when-ready --yes"),
      signs("quit", "give up your ship and get its deposit back", "--ship SHIP3"),
      own("status", "where your ship is, its fuel, and when it can act", "", "--ship SHIP3 --json"),
      own("route", "the fastest way to Asteria, or to a cell, with its stops for fuel", "", "5 -2"),
    ],
  },
  {
    name: "round",
    description: "look at a running bot's rounds, and open and close your own",
    handlers: () => import("./round-handlers.js"),
    chatOnly: ["announce", "follow", "unfollow", "import", "autopilot"],
    entries: [
      reads("list", "every round that has been opened", "--url https://asteria.example.org"),
      readsRound("show", "a round's rules, pot and ships", "", "friday --json"),
      readsRound("leaderboard", "the winners, and then the ships by their distance", "friday"),
      reads("export", "a code with which another bot can play the round", "friday", "friday --as json"),
      signs(
        "create",
        "open a round, which takes several signatures",
        "Friday --preset sprint --pot 100 --starts 10m",
        "name:Friday preset:sprint pot:100 lasts:2h entry:tournament",
      ),
      signs("resume", "finish opening a round whose deployment was interrupted", "friday"),
      signs("admit", "turn a tournament's valid registrations into ships, before its start", "friday"),
      signs("close", "after the end, or if it was never opened, take back what is left", "friday"),
    ],
  },
  {
    name: "tournament",
    description: "enter a round that takes registrations",
    handlers: () => import("./tournament-handlers.js"),
    entries: [
      signs("register", "enter the tournament, at a cell or at one that the bot picks", "", "10 5 --round friday"),
      signs("unregister", "take back your registration and all its ADA, until you are admitted", "--round friday"),
      reads("list", "who is waiting to be admitted", "", "2 --json"),
    ],
  },
  {
    name: "autopilot",
    description: "let the bot fly your ship when you tell it to in the chat",
    handlers: () => import("./autopilot-handlers.js"),
    chatOnly: ["stop"],
    entries: [
      signs("on", "put your ship, or a new one, on autopilot. Also tops up and extends", "", "--budget 5 --lasts 2h"),
      signs("off", "take back the pilot token, the budget and any prizes", "--ship SHIP3"),
      own("status", "its budget and its expiry", "--json"),
    ],
  },
  {
    name: "tx",
    description: "follow a transaction",
    handlers: () => import("./describe-tx-status.js"),
    entries: [
      entry("nothing", null)("status", "the state of the transaction with this hash", "HASH --json"),
      entry("nothing", null)("wait", "wait until the transaction with this hash is in a block", "HASH"),
    ],
  },
];
