import { expect, test } from "vitest";
import { ada, duration, prizeList } from "../../src/words/format-amounts-and-names.js";

test.each([
  [251_500_000n, "251.5 ADA"],
  [1n, "0.000001 ADA"],
  [0n, "0 ADA"],
  [45_000_000_000_000_001n, "45,000,000,000.000001 ADA"],
])("%s lovelace read as %s", (lovelace, text) => {
  expect(ada(lovelace)).toBe(text);
});

test.each([
  [1, "1 s"],
  [59_001, "1 min"],
  [330_000, "5 min 30 s"],
  [12_096_000, "3 h 21 min"],
  [2 * 86_400_000 + 3 * 3_600_000 + 5000, "2 days 3 h"],
])("%s ms read as %s", (ms, text) => {
  expect(duration(ms)).toBe(text);
});

test.each([
  ["a plain name", "53554e444145", "7,500 SUNDAE"],
  ["a name behind a CIP-67 label", "0014df10464c4454", "7,500 FLDT"],
  ["a name that is not text", "ff000a0b0c", "7,500 token ff000a0b…"],
])("a prize with %s is readable", (_name, nameHex, text) => {
  expect(prizeList([{ unit: "ab".repeat(28) + nameHex, amount: 7500n }])).toBe(text);
});
