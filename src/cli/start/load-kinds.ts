import { readdir } from "node:fs/promises";
import { ACTION_SCHEMAS } from "../../schemas/all-actions.js";
import type { KindDefinition } from "../../service/create-game-service.js";

const FOLDER = new URL("../../kinds/", import.meta.url);

/** Every file in src/kinds/, so that a new kind needs no entry in a list. In the order of `ACTION_SCHEMAS`. */
export async function loadKinds(): Promise<KindDefinition[]> {
  const names = (await readdir(FOLDER)).filter((name) => /^[\w-]+\.[jt]s$/.test(name));
  const modules: { default: KindDefinition }[] = await Promise.all(
    names.map((name) => import(new URL(name, FOLDER).href)),
  );
  return ACTION_SCHEMAS.map((schema) => {
    const definition = modules.find((module) => module.default.schema === schema)?.default;
    if (!definition) throw new Error("An action's schema has no definition in src/kinds/.");
    return definition;
  });
}
