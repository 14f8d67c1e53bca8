import { createHash } from "node:crypto";
import { ChainUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import { gameOf, isSameGame, isVerified, type Manifest, stringifyManifest } from "../../chain/manifest.js";
import { NAMED_MANIFESTS, namedAs } from "../../chain/sharing/built-in-manifests.js";
import { readManifest, type TextRefusal, tidyRoundName } from "../../chain/sharing/read-manifest-input.js";
import { shareCodeOf } from "../../chain/sharing/share-code.js";
import { type CheckRefusal, type VerifiedManifest, verifyManifest } from "../../chain/sharing/verify-manifest.js";
import { isRefusal } from "../../game/refusal.js";
import type { NetworkName } from "../../schemas/network-name.js";
import type { Channel } from "../../store/channels.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Player } from "../core/player.js";
import { type Round, slugOf } from "../core/round-views.js";
import { RateLimit } from "../limits/rate-limit.js";
import { type ImportLimitRefusal, ImportLimits } from "./import-limits.js";

export { isVerified, MAX_NAME_CHARACTERS } from "../../chain/manifest.js";
export { NAMED_MANIFESTS, namedAs } from "../../chain/sharing/built-in-manifests.js";
export { MAX_MANIFEST_BYTES } from "../../chain/sharing/read-manifest-input.js";
export { MOST_CHECK_REQUESTS } from "../../chain/sharing/verify-manifest.js";

const MINUTE_MS = 60_000;
/** Of checks against the chain. */
const MODERATORS_TRIES = { burst: 10, refillMs: 5 * MINUTE_MS };
/** For all moderators together, since accounts and communities cost nothing to make. */
const CHECKS = { burst: 40, refillMs: 5 * MINUTE_MS };

export type ImportRefusal =
  | TextRefusal
  | CheckRefusal
  | ImportLimitRefusal
  | {
      readonly refused: "other-network";
      readonly theirs: NetworkName;
      readonly ours: NetworkName;
      readonly isNamed: boolean;
    }
  | { readonly refused: "name-reserved"; readonly name: string }
  /** It misstates a round whose true manifest the bot has. */
  | { readonly refused: "contradicts"; readonly round: Round }
  | { readonly refused: "too-many-tries"; readonly waitMs: number }
  | { readonly refused: "cannot-check"; readonly waitMs: number };

export interface Imported {
  readonly round: Round;
  /** `followed`: the bot had it open. `awaited`: it had it, and is still reading it. */
  readonly outcome: "new" | "followed" | "awaited";
  readonly spentReferences: number;
}

export type ImportPhase = "reading" | "upcoming" | "running" | "ended" | "closed";

type Parts = Uses<"network" | "blueprint" | "store" | "blockfrost" | "clock" | "rounds" | "wallMs" | "publicUrl"> & {
  /** A new round has a history to read. */
  readonly onImported: () => void;
};

/** Brings in rounds that were deployed elsewhere, and gives others what they need to bring in ours. */
export class Imports {
  readonly #limits: ImportLimits;
  readonly #tries: RateLimit;
  readonly #checks: RateLimit;

  constructor(private readonly parts: Parts) {
    this.#limits = new ImportLimits(parts);
    this.#tries = new RateLimit(MODERATORS_TRIES.burst, MODERATORS_TRIES.refillMs, parts.wallMs);
    this.#checks = new RateLimit(CHECKS.burst, CHECKS.refillMs, parts.wallMs);
  }

  /** `source` is typed text or a file. The channel follows a new round once its history has been read. */
  async bringIn(
    player: Player,
    source: string | Uint8Array,
    wantedName: string | undefined,
  ): Promise<Imported | ImportRefusal> {
    const { network, blueprint } = this.parts;
    const read = readManifest(blueprint, source);
    if (isRefusal(read)) return read;
    if (read.network !== "devnet" || network.name !== "preview") return this.#bringIn(player, read, wantedName);
    // The devnet passes for preview, so a bot whose BLOCKFROST_URL is another's devnet can play its rounds.
    const imported = await this.#bringIn(player, { ...read, network: "preview" }, wantedName);
    const isElsewhere = isRefusal(imported) && imported.refused === "no-reference";
    return isElsewhere ? { refused: "other-network", theirs: "devnet", ours: "preview", isNamed: false } : imported;
  }

  async #bringIn(
    { account, channel }: Player,
    read: Manifest,
    wantedName: string | undefined,
  ): Promise<Imported | ImportRefusal> {
    const { network, store, rounds, onImported } = this.parts;
    const named = namedAs(read);
    if (read.network !== network.name)
      return { refused: "other-network", theirs: read.network, ours: network.name, isNamed: named !== undefined };
    const known = this.#join(channel, read);
    if (known) return known;

    // All communities on this bot see the same name, so the first importer must not choose it for a game that is shipped.
    const name = NAMED_MANIFESTS.get(named ?? "")?.name ?? tidyRoundName(wantedName ?? read.name);
    if (NAMED_MANIFESTS.has(slugOf(name)) && slugOf(name) !== named) return { refused: "name-reserved", name };
    const checked = this.#limits.refusalFor(channel, read) ?? (await this.#check(account.id, { ...read, name }));
    if (isRefusal(checked)) return checked;

    // Another import may have ended while the chain was asked.
    const { manifest, spentReferences } = checked;
    const since = this.#join(channel, manifest) ?? this.#limits.refusalFor(channel, manifest);
    if (since) return since;
    const round = store.atomically(() => {
      const added = rounds.put(this.#freeId(manifest), manifest);
      this.#note(channel, added);
      return added;
    });
    onImported();
    return { round, outcome: "new", spentReferences };
  }

  isImported(round: Round): boolean {
    return this.#limits.isImported(round);
  }

  /** The rounds that the channel's community brought in, the latest first. */
  ofCommunity(channel: Channel): { round: Round; phase: ImportPhase }[] {
    return this.#limits.importsOf(channel).map((round) => ({ round, phase: this.#phaseOf(round) }));
  }

  /** The forms in which a round travels. The JSON leaves out the vault's code, so that it fits one message. */
  exportOf({ id, manifest }: Round): { code: string | undefined; json: string; url: string } {
    const { origin } = manifest;
    return {
      code: shareCodeOf(manifest),
      json: stringifyManifest({ ...manifest, origin: origin && { seed: origin.seed, moderator: origin.moderator } }),
      url: `${this.parts.publicUrl}/api/v1/rounds/${id}/manifest.json`,
    };
  }

  /**
   * Follows the round if the bot has it. Only an equal manifest is the same round, and a claim of our edition is met
   * only by a verified one, so that a false manifest which came first never stands in for the true one.
   */
  #join(channel: Channel, claimed: Manifest): Imported | ImportRefusal | undefined {
    const { store, rounds } = this.parts;
    // A plan that is not opened may never be signed.
    const samePot = rounds
      .all()
      .filter(({ manifest }) => manifest.scripts.pot.hash === claimed.scripts.pot.hash)
      .filter((round) => rounds.hasPassed(round, "opened") || this.isImported(round));
    const verified = samePot.filter(({ manifest }) => isVerified(manifest));
    const candidates = isVerified(claimed) || verified.length > 0 ? verified : samePot;
    const round = candidates.find(({ manifest }) => isSameGame(manifest, claimed));
    if (!round) return verified[0] && !isVerified(claimed) ? { refused: "contradicts", round: verified[0] } : undefined;

    const isOpen = rounds.hasPassed(round, "opened");
    store.atomically(() => {
      if (this.isImported(round)) this.#note(channel, round);
      if (isOpen) store.channels.follow(channel.id, round.id);
    });
    return { round, outcome: isOpen ? "followed" : "awaited", spentReferences: 0 };
  }

  async #check(accountId: number, claimed: Manifest): Promise<VerifiedManifest | ImportRefusal> {
    if (!this.#tries.allows(String(accountId))) return { refused: "too-many-tries", waitMs: MODERATORS_TRIES.refillMs };
    if (!this.#checks.allows("all")) return { refused: "too-many-tries", waitMs: CHECKS.refillMs };
    try {
      return await verifyManifest(this.parts.blockfrost, this.parts.blueprint, claimed);
    } catch (error) {
      if (error instanceof ChainUnreachable) return { refused: "cannot-check", waitMs: error.waitMs };
      throw error;
    }
  }

  #note(channel: Channel, round: Round): void {
    this.parts.store.imports.add({ roundId: round.id, channelId: channel.id, createdMs: this.parts.wallMs() });
  }

  /**
   * The hash in its id keeps it apart from this bot's own rounds, and from a removed round that old buttons may still
   * name.
   */
  #freeId(manifest: Manifest): string {
    const { store, rounds, wallMs } = this.parts;
    const mark = createHash("sha256")
      .update(`${wallMs()} ${gameOf(manifest)}`)
      .digest("hex")
      .slice(0, 8);
    const base = `${slugOf(manifest.name) || "round"}-${mark}`;
    for (let number = 1; ; number++) {
      const id = number === 1 ? base : `${base}-${number}`;
      if (!rounds.find(id) && !store.plans.get(id)) return id;
    }
  }

  #phaseOf(round: Round): ImportPhase {
    const { rounds, clock } = this.parts;
    if (!rounds.hasPassed(round, "opened")) return "reading";
    if (!rounds.board(round).pot) return "closed";
    return clock.tipMs < round.terms.startMs ? "upcoming" : clock.tipMs < round.terms.endMs ? "running" : "ended";
  }
}
