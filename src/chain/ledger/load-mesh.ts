import { createRequire } from "node:module";
import type * as Mesh from "@meshsdk/core";

const require = createRequire(import.meta.url);
let loaded: typeof Mesh | undefined;

/**
 * `@meshsdk/core`, loaded at the first call. Loading takes over a second, which `--help`, `doctor` and the commands that
 * use no key must not pay. So import only types from the package, and call this inside functions.
 */
export function mesh(): typeof Mesh {
  const library: typeof Mesh = loaded ?? require("@meshsdk/core");
  loaded = library;
  return library;
}
