import { expect, test } from "vitest";
import { readAda, readDurationMs, readMoment } from "../../../src/chat/parse/amounts-and-times.js";

test.each([
  ...["5", "5 ada", "5ADA", "₳5", "5 ₳", "5.0", "05"].map((typed) => [typed, 5_000_000n]),
  ...["5.5", "5,5", "5,50", "5.5000"].map((typed) => [typed, 5_500_000n]),
  ...["1500.25", "1,500.25", "1.500,25", "1 500,25", "1'500.25"].map((typed) => [typed, 1_500_250_000n]),
  ["1,000,000", 1_000_000_000_000n],
  ["0.125", 125_000n],
  [".5", 500_000n],
  ["0.000001", 1n],
  ["1,500", "ambiguous"],
  ["1.500", "ambiguous"],
  ...["", "ada", "-5", "5.", "1e3", "0.0000001", "1,50,0", "5 5", "$5", "1k"].map((typed) => [typed, undefined]),
])("the amount %j reads as %s", (typed, lovelace) => {
  expect(readAda(typed)).toBe(lovelace);
});

test.each([
  ...["90m", "90 min", "90 Minutes", "1h30m", "1 hour and 30 minutes", "1.5h", "1,5 hrs", "5400s"].map((typed) => [
    typed,
    5_400_000,
  ]),
  ["3d", 259_200_000],
  ...["", "90", "1h30", "h", "-5m", "2 months", "1,500s", "10:30"].map((typed) => [typed, undefined]),
])("the length %j reads as %s ms", (typed, ms) => {
  expect(readDurationMs(typed)).toBe(ms);
});

const SIX_PM = { atMs: Date.UTC(2027, 0, 31, 18) };
test.each([
  ["now", { afterMs: 0 }],
  ["in 2h", { afterMs: 7_200_000 }],
  ...["2027-01-31 18:00 UTC", "2027-01-31T18:00:00Z", "2027-01-31 19:00+01:00", "2027-01-31 13:00 UTC-05:00"].map(
    (typed) => [typed, SIX_PM],
  ),
  ...["2027-01-31 18:00", "18:00", "2027-02-30 18:00 UTC", "2027-13-01 18:00 UTC", "01/02/2027 18:00 UTC", "10"].map(
    (typed) => [typed, undefined],
  ),
])("the start %j reads as %j", (typed, moment) => {
  expect(readMoment(typed)).toEqual(moment);
});
