import { createHmac } from "node:crypto";
import type { Account } from "../../store/accounts.js";
import type { Press } from "../../store/buttons.js";
import type { Store } from "../../store/open-all-tables.js";

/**
 * Anyone can send a user a link that hands the bot an id in that user's name. So a link can press only a `reveal`
 * button, which shows its owner something and changes nothing.
 */
export type ButtonKind = "press" | "reveal";

/** Buttons are stored, so they work after a restart, and each is bound to its owner. */
export class Buttons {
  constructor(
    private readonly store: Store,
    private readonly wallMs: () => number,
  ) {}

  /** Gives the id, which nobody can guess. The same button always has the same one. With no owner, it is anybody's. */
  offer(ownerId: number | undefined, press: Press, kind: ButtonKind = "press"): string {
    const digest = createHmac("sha256", this.store.secret).update(JSON.stringify([ownerId, press, kind]));
    const id = `${kind}-${digest.digest("base64url").slice(0, 22)}`;
    this.store.buttons.put(id, { ownerId, press }, this.wallMs());
    return id;
  }

  pressedBy(account: Account, id: string, kind: ButtonKind): Press | "unknown" | "not-yours" {
    const button = id.startsWith(`${kind}-`) ? this.store.buttons.get(id) : undefined;
    if (!button) return "unknown";
    return button.ownerId === undefined || button.ownerId === account.id ? button.press : "not-yours";
  }
}
