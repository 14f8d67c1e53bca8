import { z } from "zod";

const schema = z.object({
  validators: z.array(z.object({ title: z.string(), compiledCode: z.string().regex(/^([0-9a-f]{2})+$/i) })),
});

/** A CIP-57 blueprint's compiled code, by the validator's name. */
export type Blueprint = ReadonlyMap<string, string>;

/** Aiken titles a validator `module.name.purpose`, and all its purposes share the code. */
export function parseBlueprint(json: string): Blueprint {
  const { validators } = schema.parse(JSON.parse(json));
  return new Map(validators.map(({ title, compiledCode }) => [title.replace(/\..*/, ""), compiledCode]));
}

export function codeOf(blueprint: Blueprint, name: string): string {
  const code = blueprint.get(name);
  if (!code) throw new Error(`The blueprint has no validator named "${name}".`);
  return code;
}
