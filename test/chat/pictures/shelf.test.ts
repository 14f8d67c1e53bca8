import { expect, it } from "vitest";
import { Shelf } from "../../../src/service/pictures/shelf.js";

it("a shelf stays within its bytes, and gives up what was used longest ago", () => {
  const shelf = new Shelf<string>(10, ({ length }) => length);
  shelf.put("a", "aaaa");
  shelf.put("b", "bbbbb");
  shelf.put("b", "bbbb");
  expect(shelf.get("a")).toBe("aaaa");
  shelf.put("c", "ccc");
  expect(["a", "b", "c"].map((key) => shelf.get(key))).toEqual(["aaaa", undefined, "ccc"]);
});
