import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import importCommand from "../../commands/round-import.js";
import { parseBlueprint } from "../../src/chain/blueprint.js";
import { txPipeScripts } from "../../src/chain/deploy/parameterise-txpipe-validators.js";
import { layoutOf, manifestSchema } from "../../src/chain/manifest.js";
import { NAMED_MANIFESTS } from "../../src/chain/sharing/built-in-manifests.js";
import { readManifest, tidyRoundName } from "../../src/chain/sharing/read-manifest-input.js";
import { shareCodeOf } from "../../src/chain/sharing/share-code.js";
import { splitOptions } from "../../src/chat/parse/split-options.js";
import { plain } from "../../src/text/formatted-text.js";
import { explainImport } from "../../src/words/round-imports.js";
import { openChain } from "../support/chain.js";
import { SHIPPED } from "../support/simulated-network.js";

const { manifest } = openChain().genesis;
const encoded = manifestSchema.encode(manifest);
const JSON_TEXT = JSON.stringify(encoded, undefined, 2);
const CODE = shareCodeOf(manifest);
const TXPIPE = NAMED_MANIFESTS.get("txpipe-mainnet");
const read = (source: string | Uint8Array) => readManifest(SHIPPED.blueprint, source);
const withFields = (changes) => JSON.stringify({ ...encoded, ...changes });
const withRules = (changes) => withFields({ rules: { ...encoded.rules, ...changes } });

test.each([
  ["with a byte-order mark and CRLF", Buffer.from(`\ufeff${JSON_TEXT.replaceAll("\n", "\r\n")}`)],
  ["in UTF-16", Buffer.from(`\ufeff${JSON_TEXT}`, "utf16le")],
  ["in big-endian UTF-16 with no mark", Buffer.from(JSON_TEXT, "utf16le").swap16()],
  ["in a code fence", Buffer.from(`Here it is:\n\`\`\`json\n${JSON_TEXT}\n\`\`\`\n`)],
  ["with bent quotes and hard spaces", JSON_TEXT.replace(/"([^"]*)"/g, "“$1”").replaceAll(" ", "\u00a0")],
  ["as a share code", CODE],
  ["as a share code with its command", `/round import manifest:${CODE}`],
  ["as a share code broken over lines", Buffer.from(`${CODE.replace(/.{72}/g, "$&\r\n")}\r\nHave fun`)],
  ["as a share code that a phone capitalised", `A${CODE.slice(1)}`],
])("a manifest is read %s", (_how, source) => {
  expect(read(source)).toEqual(manifest);
});

test.each([
  [Buffer.from(" \n"), /^That file is empty/],
  [Buffer.from("PK\x03\x04"), /^That file is not text/],
  [Buffer.from("fuel,x,y\n1,2,3"), /^That is not a round's manifest/],
  ["https://bot.example/api/v1/rounds/asteria1/manifest", /^The bot opens no links/],
  ["friday", /^That is not a share code.*txpipe-mainnet.*Not tried live/s],
  [CODE.slice(0, -1), /^That share code is damaged/],
  [CODE.toLowerCase(), /^That share code is damaged/],
  [JSON_TEXT.slice(0, 400), /^That JSON is cut short/],
  ["{format: 1}", /^That is not valid JSON/],
  ['{"id": "genesis"}', /^That is not a round's manifest/],
  [withFields({ format: 2 }), /newer format/],
  ['{"format": 1}', /edition: is missing\n.*\n.*\n• and \d+ more$/],
  [withFields({ endMs: encoded.startMs }), /endMs: must come after startMs/],
  [withFields({ endMs: 9e15 }), /endMs: must be a time in milliseconds/],
  [withFields({ endMs: null }), /endMs: must be a time in the asteria-bot edition/],
  [withFields({ origin: undefined }), /origin: is needed/],
  [withFields({ markers: { pot: "POT", pellet: encoded.markers.pellet } }), /markers.pot: must be a policy id/],
  [withRules({ entryFeeLovelace: "many" }), /rules.entryFeeLovelace: /],
  [withRules({ entryFeeLovelace: "99999999999999999" }), /at most 10 million ADA/],
  [withRules({ fuelPerStep: 31 }), /fuelPerStep: must fit the tank/],
  [withRules({ startingFuel: 31 }), /starting fuel must fit the tank/],
  [withRules({ minePercent: 0 }), /rules.minePercent: /],
  [withRules({ leastDistance: 1e9 }), /leastDistance: must be at most 10000/],
  [withRules({ speed: { steps: 1, ms: 1e9 } }), /speed: must be at least 1 step in 6 hours/],
])("bad input names its cause (%#)", (source, words) => {
  expect(plain(explainImport(read(source)))).toMatch(words);
});

test("a share code with any one character changed is refused", () => {
  fc.assert(
    fc.property(fc.integer({ min: 8, max: CODE.length - 1 }), fc.constantFrom(..."09AZaz"), (at, digit) => {
      fc.pre(CODE[at] !== digit);
      expect(read(CODE.slice(0, at) + digit + CODE.slice(at + 1))).toEqual({ refused: "bad-code" });
    }),
    { seed: 1 },
  );
});

test("a manifest with any value in any field is read or refused, and never throws", () => {
  const field = fc.constantFrom(...Object.keys(encoded), "tournament", "referenceAddress");
  fc.assert(
    fc.property(field, fc.jsonValue(), (name, value) => {
      const result = read(withFields({ [name]: value }));
      expect("refused" in result || manifestSchema.safeEncode(result).success).toBe(true);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the longest name that a round can have still fits a share code", () => {
  const name = Array.from({ length: 40 }, (_, index) => String.fromCodePoint(0x1f300 + index * 13)).join("");
  expect(read(shareCodeOf({ ...manifest, name }))).toEqual({ ...manifest, name });
});

test.each([
  ["  Friday\n\nIts scripts are safe ", "Friday Its scripts are safe"],
  ["\u202eyadirF\u0000", "yadirF"],
  ["\u200b \u200d", "Imported round"],
  ["x".repeat(80), "x".repeat(40)],
])("the name %j is shown as %j", (name, shown) => {
  expect(tidyRoundName(name)).toBe(shown);
});

test.each([
  [`${JSON_TEXT} name:Far away`, { manifest: JSON_TEXT, name: "Far away" }],
  [`name:Far away\n\`\`\`json\n${JSON_TEXT}\n\`\`\``, { manifest: JSON_TEXT, name: "Far away" }],
  ['manifest:{"name": "a name:b"}', { manifest: '{"name": "a name:b"}' }],
  [`\`${CODE}\` name:{x}`, { manifest: CODE, name: "{x}" }],
  ["name:Far away", { name: "Far away" }],
])("a typed line is split into the manifest and the name (%#)", (rest, options) => {
  expect(Object.fromEntries(splitOptions(importCommand.syntax, importCommand.options, rest))).toEqual(options);
});

describe("TxPipe's mainnet game", () => {
  test("is a valid manifest, at the addresses that TxPipe publishes", () => {
    expect(read(JSON.stringify(manifestSchema.encode(read("TxPipe mainnet"))))).toEqual(TXPIPE);
    expect(read(shareCodeOf(TXPIPE))).toEqual(TXPIPE);
    expect(layoutOf(TXPIPE)).toMatchObject({
      potAddress: "addr1w824uvev63kj40lzfhaq2kxzmmwsz9xsqsjr2t4cq74vzdcdw8c77",
      pelletAddress: "addr1wya6hnluvypwcfww6s8p5f8m5gphryjugmcznxetj3trvrsc307jj",
      shipAddress: "addr1wypfrtn6awhsvjmc24pqj0ptzvtfalang33rq8ng6j6y7scnlkytx",
    });
  });

  test.skipIf(!process.env.TXPIPE_BLUEPRINT)("has the hashes that its rules give (needs TXPIPE_BLUEPRINT)", () => {
    const blueprint = parseBlueprint(readFileSync(process.env.TXPIPE_BLUEPRINT, "utf8"));
    const scripts = txPipeScripts(blueprint, TXPIPE.rules, TXPIPE.markers.pot);
    for (const role of ["pellet", "pot", "ship"]) expect(scripts[role].hash).toBe(TXPIPE.scripts[role].hash);
  });
});
