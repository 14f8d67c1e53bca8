import { AsteriaError } from "../core/error.js";

/** `fault` finishes the sentence "The transaction …". */
export function unsafe(fault: string): never {
  throw new AsteriaError("unsafe-transaction", `Refusing to sign: the bot's transaction ${fault}.`);
}

export function demand(holds: unknown, fault: string): asserts holds {
  if (!holds) unsafe(fault);
}
