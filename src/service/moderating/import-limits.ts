import { isVerified, type Manifest } from "../../chain/manifest.js";
import { namedAs } from "../../chain/sharing/built-in-manifests.js";
import type { Channel } from "../../store/channels.js";
import type { Uses } from "../core/common-dependencies.js";
import type { Round } from "../core/round-views.js";

/** Each live round costs requests all day. The two kinds are counted apart, so false manifests crowd out no true one. */
const MOST_LIVE = { community: 3, verified: 20, unverified: 6 } as const;
/** A round whose history is not read by then, or whose pot went meanwhile, is given up. */
const READING_MS = 3 * 24 * 3_600_000;

export interface ImportLimitRefusal {
  readonly refused: "no-room";
  readonly among: keyof typeof MOST_LIVE;
  readonly most: number;
}

type Parts = Uses<"store" | "clock" | "rounds" | "wallMs">;

/** Holds the number of imported rounds within its limits. */
export class ImportLimits {
  constructor(private readonly parts: Parts) {}

  isImported({ id }: Round): boolean {
    return this.parts.store.imports.ofRound(id).length > 0;
  }

  /** The latest first. */
  importsOf({ platform, communityId }: Channel): Round[] {
    const { store, rounds } = this.parts;
    return communityId === undefined
      ? []
      : store.imports.ofCommunity(platform, communityId).map((id) => rounds.get(id));
  }

  /** Why the community cannot bring in this round as well, once those that nobody wants are forgotten. */
  refusalFor(channel: Channel, manifest: Manifest): ImportLimitRefusal | undefined {
    const { store, rounds } = this.parts;
    for (const round of rounds.all()) {
      if (this.isImported(round) && this.#isAbandoned(round)) store.atomically(() => rounds.discard(round.id));
    }

    const own = this.importsOf(channel).filter((round) => this.#isLive(round));
    if (own.length >= MOST_LIVE.community) return { refused: "no-room", among: "community", most: MOST_LIVE.community };
    if (namedAs(manifest)) return undefined;
    const among = isVerified(manifest) ? "verified" : "unverified";
    const alike = rounds
      .all()
      .filter((round) => this.isImported(round) && isVerified(round.manifest) === isVerified(manifest))
      .filter((round) => this.#isLive(round));
    return alike.length >= MOST_LIVE[among] ? { refused: "no-room", among, most: MOST_LIVE[among] } : undefined;
  }

  /** Unverified scripts need not keep to the end in their manifest, so such a round ends only when its pot is gone. */
  #isLive(round: Round): boolean {
    const { rounds, clock } = this.parts;
    if (!rounds.hasPassed(round, "opened")) return true;
    const isOver = isVerified(round.manifest) && clock.tipMs >= round.terms.endMs;
    return !isOver && rounds.board(round).pot !== undefined;
  }

  /** A round in which somebody played stays, for their deposit and their record. */
  #isAbandoned(round: Round): boolean {
    const { store, rounds, wallMs } = this.parts;
    if (store.channels.following(round.id).length > 0 || store.imports.isPlayed(round.id)) return false;
    if (rounds.hasPassed(round, "opened")) return true;
    return store.imports.ofRound(round.id).every(({ createdMs }) => createdMs + READING_MS < wallMs());
  }
}
