import { createHash, randomBytes } from "node:crypto";
import type { Store } from "../../store/open-all-tables.js";
import type { Subject } from "../../store/signing-links.js";

/** How long after its command a link can be signed. It shows what became of the signature for a day. */
export const LINK_MS = 15 * 60_000;

// Only the hash is stored, so a copy of the database opens no link.
const hashOf = (token: string): string => createHash("sha256").update(token).digest("hex");

/** Signing links: an unguessable token for one request of one user. */
export class SigningLinks {
  constructor(
    private readonly store: Store,
    private readonly publicUrl: string,
    private readonly wallMs: () => number,
  ) {}

  /** Each call makes another link to the same request. */
  issue(subject: Subject): string {
    const token = randomBytes(24).toString("base64url");
    this.store.links.add(hashOf(token), subject, this.wallMs());
    return this.urlOf(token);
  }

  urlOf(token: string): string {
    return `${this.publicUrl}/sign/${token}`;
  }

  /** The round's live map, which is no secret. */
  mapOf(roundId: string): string {
    return `${this.publicUrl}/rounds/${encodeURIComponent(roundId)}`;
  }

  subjectOf(token: string): Subject | undefined {
    return this.store.links.subjectOf(hashOf(token));
  }

  /** How much longer a request that was made at this time can be signed. Zero once it cannot. */
  leftMs({ createdMs }: { readonly createdMs: number }): number {
    return Math.max(0, createdMs + LINK_MS - this.wallMs());
  }
}
