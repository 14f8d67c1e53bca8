// What the layers above the service may use of it. None of them can build, send or track except through `signing`.
import type { Services } from "./construct-services.js";

type Only<Name extends keyof Services, Member extends keyof Services[Name]> = {
  readonly [Key in Name]: Pick<Services[Name], Member>;
};

/** Reading the rounds, and who plays in them. */
export type GameView = Pick<
  Services,
  "network" | "wallMs" | "links" | "players" | "registrants" | "leaderboards" | "practice" | "autopilotAccess"
> &
  Only<"clock", "nowMs" | "tip" | "tipMs"> &
  Only<"rounds", "find" | "get" | "opened" | "hasPassed" | "board"> &
  Only<"chainSync", "ageMs"> &
  Only<"poller", "overdueMs">;

/** For the signing page: the same, and asking for a transaction and signing it. */
export type SigningGame = GameView &
  Pick<Services, "signing" | "wallets"> &
  Only<"kinds", "of" | "schemas"> &
  Only<"drafts", "create" | "check" | "review" | "find" | "latest" | "digestOf" | "isRegistered"> &
  Only<"jobs", "request" | "find" | "progress" | "nameOf" | "leftMs" | "unsigned">;

/** For commands, buttons and posts. */
export type Game = SigningGame &
  Pick<
    Services,
    | "atomically"
    | "outbox"
    | "random"
    | "presets"
    | "buttons"
    | "reminders"
    | "pictures"
    | "routePlanner"
    | "adventures"
    | "transfers"
  > &
  Pick<Services, "moderation" | "roundCreator" | "imports"> &
  Only<"autopilot", "of" | "flyLeg" | "flyRoute" | "cancel" | "advance"> &
  Only<"pilotTokens", "search"> &
  Only<"chainSync", "sync">;

/** For the HTTP API. */
export type ApiGame = SigningGame &
  Pick<
    Services,
    | "signingWindowMs"
    | "delegateHash"
    | "namelessPictures"
    | "logins"
    | "clientKeys"
    | "clientDrafts"
    | "clientBuilds"
    | "clientSubmits"
    | "clientHistory"
    | "clientRoutes"
  > &
  Only<"adventures", "find" | "startedBy"> &
  Only<"registered", "status" | "listen" | "register">;
