import { expect, it } from "vitest";
import { mutantsOf } from "./support/mutants.js";

const squeezed = (text) => text.replace(/\s/g, "");

it("passes over one assert at a time, whatever its comments and message hold", () => {
  const source = `// assert(old, "gone") && more
    assert(f(a, b) > 0, "one, (of two");
    assert(false, "two")`;
  expect(
    mutantsOf(source).map(({ line, without, source }) => [line, without, source.match(/true \|\| .*\),? /)[0]]),
  ).toEqual([
    [2, '"one, (of two"', "true || (f(a, b) > 0)) "],
    [3, '"two"', "true || (false)) "],
  ]);
});

it("passes over each half of an &&, and neither half of an ||", () => {
  const sources = mutantsOf("any((i) -> Bool { f(i, 1) == 1 && g(i) }) || other").map(({ source }) => squeezed(source));
  expect(sources).toEqual([
    "any((i)->Bool{(true||(f(i,1)==1))&&g(i)})||other",
    "any((i)->Bool{f(i,1)==1&&(true||(g(i)))})||other",
  ]);
});

it("sends one call of a checking function at a time to a copy that checks nothing", () => {
  const definition = 'check=(n:Int)->(){assert(n>0,"m")};';
  const copy = 'lax_check=(n:Int)->(){assert((true||(n>0)),"m")};';
  const calls = mutantsOf('check = (n: Int) -> () { assert(n > 0, "m") }; check(1); check(2)').slice(1);
  expect(calls.map(({ without, source }) => [without, squeezed(source)])).toEqual([
    ["the call check(1)", `${definition}${copy}lax_check(1);check(2)`],
    ["the call check(2)", `${definition}${copy}check(1);lax_check(2)`],
  ]);
});
