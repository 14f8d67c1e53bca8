import { describe, expect, it } from "vitest";
import { GROUPS } from "./cases/index.js";
import { ACCEPTED, onAiken, onScalus, REFUSED } from "./support/evaluators.js";
import { type Case, scenarioOf } from "./support/round-scenario.js";
import { committedBlueprint } from "./support/round-scripts.js";

const scenario = scenarioOf(committedBlueprint());

function verdictsOn(build: Case) {
  const attempt = build(scenario).sign();
  return { scalus: onScalus(attempt), aiken: onAiken(attempt) };
}

for (const { holds, allows = {}, refuses = {} } of GROUPS) {
  describe(holds, () => {
    for (const [name, build] of Object.entries(allows)) {
      it(`allows ${name}`, () => expect(verdictsOn(build)).toEqual({ scalus: ACCEPTED, aiken: ACCEPTED }));
    }
    for (const [name, build] of Object.entries(refuses)) {
      it(`refuses ${name}`, () => expect(verdictsOn(build)).toEqual({ scalus: REFUSED, aiken: REFUSED }));
    }
  });
}
