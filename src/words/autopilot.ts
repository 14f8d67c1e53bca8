// A ship's autopilot, and what the bot is flying with it.
import type { Account } from "../service/vocabulary.js";
import { type Text, t } from "./text.js";

export function switched({ name }: Account, ship: string, isOn: boolean, isUndone: boolean): Text {
  const who = t`${{ user: name }} (${ship})`;
  if (isUndone)
    return t`↩️ The network undid the block that turned autopilot ${isOn ? "on" : "off"} for ${who}. Most transactions are confirmed again shortly.`;
  return isOn
    ? t`🤖 Autopilot is on for ${who}. Each step now takes one tap, and no signature.`
    : t`🕹️ Autopilot is off for ${who}. All that its cockpit held is back in the wallet.`;
}
