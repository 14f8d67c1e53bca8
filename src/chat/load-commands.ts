import { readdir } from "node:fs/promises";
import type { Command } from "./command-definition.js";

const FOLDER = new URL("../../commands/", import.meta.url);

/** Every file in commands/, so that a new command needs no entry anywhere else. */
export async function loadCommands(): Promise<Command[]> {
  const names = (await readdir(FOLDER)).filter((name) => /^[\w-]+\.[jt]s$/.test(name));
  const modules: { default: Command }[] = await Promise.all(names.map((name) => import(new URL(name, FOLDER).href)));
  return modules.map((module) => module.default).sort((a, b) => a.order - b.order);
}
