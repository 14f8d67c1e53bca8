// One play command, from its words to its exit code.

import { z } from "zod";
import type { Arguments, Command, Option } from "../../chat/command-definition.js";
import { readOptions } from "../../chat/parse/read-options.js";
import { splitOptions } from "../../chat/parse/split-options.js";
import { AsteriaError } from "../../client/core/error.js";
import { isRefusal } from "../../game/refusal.js";
import { REQUEST_LIMITS } from "../../schemas/api-requests.js";
import { plain } from "../../text/formatted-text.js";
import { badInput, type InputRefusal } from "../../words/help-and-input-errors.js";
import type { Environment } from "../settings/settings.js";
import type { PlayCommand, PlayGroup } from "./command-list.js";
import { flagsSchema, Session } from "./command-session.js";
import { hintFor, inCommandLineTerms } from "./error-hints.js";
import { usageError } from "./exit-codes.js";
import type { Terminal } from "./terminal.js";

const duration = (name: string, leastMs: number, mostMs: number): Option => ({
  name,
  kind: "text",

  description: "",
  format: { type: "duration", leastMs, mostMs },
});
const { least, most } = REQUEST_LIMITS.windowSeconds;
const SIGNALS = ["SIGINT", "SIGTERM"];
const DURATIONS = [duration("window", least * 1000, most * 1000), duration("timeout", 1000, 21 * 86_400_000)];

export interface Invocation extends Pick<Command, "options" | "syntax"> {
  readonly group: PlayGroup;
  readonly entry: PlayCommand;
  readonly typed: readonly string[];
  readonly flags: Readonly<Record<string, unknown>>;
  readonly example: string | undefined;
  readonly env: () => Environment;
  readonly terminal: Terminal;
}

/** The words as the chat reads them, with the flags as `name:value`. `file` is a path, which the chat has no use for. */
function readWords({ options, syntax, typed, flags, example }: Invocation): { args: Arguments; file?: string } {
  const refuse = (refusal: InputRefusal): never => {
    const usage = { path: "", parameters: "", description: "", example: "", choices: [], forModerators: false };
    const [cause] = plain(badInput(refusal, usage)).split("\n");
    throw usageError(`${cause}\nFor example: ${example}`);
  };
  const raw = splitOptions(syntax ?? "words", options, typed.join(" "));
  if (isRefusal(raw)) return refuse(raw);
  for (const { name } of [...options, ...DURATIONS]) {
    const value = z.string().safeParse(flags[name]).data;
    if (value === undefined) continue;
    if (raw.has(name)) refuse({ refused: "given-twice", name });
    // An empty variable in a script must not turn into the default.
    if (value.trim() === "") refuse({ refused: "missing", names: [name] });
    raw.set(name, value);
  }
  const args = readOptions([...options, ...DURATIONS], raw);
  return isRefusal(args) ? refuse(args) : { args, file: raw.get("file") };
}

function asCommandError(thrown: unknown): AsteriaError {
  if (!(thrown instanceof AsteriaError)) return new AsteriaError("fault", String(thrown).replace(/^Error: /, ""));
  const { code, message, cause } = thrown;
  return code === "aborted" && cause === "timeout"
    ? new AsteriaError("out-of-time", "The time of --timeout ran out.", thrown)
    : new AsteriaError(code, thrown.status === undefined ? message : inCommandLineTerms(message), thrown);
}

/** Gives the exit code. */
export async function play(invocation: Invocation): Promise<number> {
  const { group, entry, flags, env, terminal } = invocation;
  // Ctrl+C and the time limit end the waiting, so that the command can still say what it had sent.
  const stopping = new AbortController();
  const { signal } = stopping;
  const stop = (): void => stopping.abort();
  for (const name of SIGNALS) process.once(name, stop);
  let session: Session | undefined;
  try {
    const { args, file } = readWords(invocation);
    const timeoutMs = args.integer("timeout");
    if (timeoutMs !== undefined) setTimeout(() => stopping.abort("timeout"), timeoutMs).unref();
    session = new Session(args, file, flagsSchema.parse(flags), env(), terminal, signal);
    const handler = (await group.handlers()).default[entry.name];
    if (!handler) throw new Error(`Nothing runs ${group.name} ${entry.name}.`);
    terminal.finish(await handler(session));
    return 0;
  } catch (thrown) {
    const error = asCommandError(thrown);
    return terminal.fail(error, session && hintFor(error, session));
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
}
