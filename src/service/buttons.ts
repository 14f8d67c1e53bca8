import { createHash } from "node:crypto";
import type { Account } from "../store/accounts.js";
import type { Press } from "../store/buttons.js";
import type { Store } from "../store/store.js";

/** Buttons are stored, so they work after a restart, and are bound to their owner, so an id is no secret. */
export class Buttons {
  constructor(
    private readonly store: Store,
    private readonly wallMs: () => number,
  ) {}

  /** Gives the id. The same button always has the same one. With no owner, anybody may press it. */
  offer(ownerId: number | undefined, press: Press): string {
    const id = createHash("sha256")
      .update(JSON.stringify([ownerId, press]))
      .digest("base64url")
      .slice(0, 22);
    this.store.buttons.put(id, { ownerId, press }, this.wallMs());
    return id;
  }

  pressedBy(account: Account, id: string): Press | "unknown" | "not-yours" {
    const button = this.store.buttons.get(id);
    if (!button) return "unknown";
    return button.ownerId === undefined || button.ownerId === account.id ? button.press : "not-yours";
  }
}
