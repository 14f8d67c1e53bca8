import { describe, expect, it } from "vitest";
import { GROUPS } from "./cases/index.js";
import { ACCEPTED, onAiken, onScalus, REFUSED } from "./support/evaluators.js";
import { committedBlueprint } from "./support/round.js";
import { type Case, storyOf } from "./support/story.js";

const story = storyOf(committedBlueprint());

function verdictsOn(build: Case) {
  const attempt = build(story).sign();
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
