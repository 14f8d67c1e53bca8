import Sqlite from "better-sqlite3";

/** What is wrong with SQLite's native module and how to mend it, or nothing if it loads. */
export function sqliteFault(): string | undefined {
  try {
    new Sqlite(":memory:").close();
    return undefined;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const cause = message.includes("Could not locate the bindings file")
      ? "is missing, because npm did not run the install script of better-sqlite3"
      : message.includes("NODE_MODULE_VERSION")
        ? `was made for another Node than this one, ${process.versions.node}`
        : `does not load (${message})`;
    return [
      `SQLite's binary ${cause}.`,
      "Run these in the folder where you installed asteria-bot:\n",
      "  npm pkg set --json allowScripts.better-sqlite3=true",
      "  npm rebuild better-sqlite3 --ignore-scripts=false\n",
      "After a global install, run this instead:\n",
      "  npm rebuild --global better-sqlite3 --ignore-scripts=false --allow-scripts=better-sqlite3\n",
    ].join("\n");
  }
}
