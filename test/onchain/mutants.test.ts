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

it("passes over each half of an && and of an ||", () => {
  const sources = mutantsOf("(any((i) -> Bool { f(i, 1) == 1 && g(i) }) || a && b)").map(({ source }) =>
    squeezed(source),
  );
  expect(sources).toEqual([
    "(any((i)->Bool{(true||(f(i,1)==1))&&g(i)})||a&&b)",
    "(any((i)->Bool{f(i,1)==1&&(true||(g(i)))})||a&&b)",
    "((true||(any((i)->Bool{f(i,1)==1&&g(i)})))||a&&b)",
    "(any((i)->Bool{f(i,1)==1&&g(i)})||(true||(a&&b)))",
    "(any((i)->Bool{f(i,1)==1&&g(i)})||(true||(a))&&b)",
    "(any((i)->Bool{f(i,1)==1&&g(i)})||a&&(true||(b)))",
  ]);
});

it("skips an if that guards checks, but not one that chooses a value", () => {
  const sources = mutantsOf("n = if (a) { 1 } else { 2 }; if (!f(b)) { check(n) }; n").map(({ source }) => source);
  expect(sources).toEqual(["n = if (a) { 1 } else { 2 }; if (false && (!f(b))) { check(n) }; n"]);
});

it("turns a branch that refuses into one that allows", () => {
  const sources = mutantsOf("pot.switch { Unopened => true, else => false }").map(({ source }) => source);
  expect(sources).toEqual(["pot.switch { Unopened => true, else => true }"]);
});

it("reads a downcast's fields whatever the tag, where the enum has several variants", () => {
  const declarations = "enum Ship { State { x: Int } } enum Pot { Gone  State { n: Int  policy: ByteArray } }";
  const source = "func f() -> () { ship: Ship::State = a; pot: Pot::State = g(b); h(pot) }";
  expect(mutantsOf(source, declarations).map(({ source }) => squeezed(source))).toEqual([
    squeezed(`enum Untagged { Fields { n: Int  policy: ByteArray } }
      func f() -> () {
        ship: Ship::State = a;
        pot: Pot::State = Untagged::from_data(TxOutputDatum::new_inline(g(b)).inline).switch {
          Fields { any_n, any_policy } => Pot::State{any_n, any_policy}
        };
        h(pot)
      }`),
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
