import type { LRUCache } from "lru-cache";

/** The cache's value for the key. If it has none, `make` gives it. */
export function cached<Value extends object>(
  cache: LRUCache<string, Value>,
  key: string,
  make: () => NoInfer<Value>,
): Value {
  const known = cache.get(key);
  if (known) return known;
  const made = make();
  cache.set(key, made);
  return made;
}
