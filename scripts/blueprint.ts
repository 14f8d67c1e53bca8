import { compile, validatorSources } from "./helios.js";

const SCHEMAS: Readonly<Record<string, object>> = {
  Int: { dataType: "integer" },
  ByteArray: { dataType: "bytes" },
  Data: {},
};

const int = (title: string): object => ({ title, dataType: "integer" });
const bytes = (title: string): object => ({ title, dataType: "bytes" });
const variants = (fieldsByTitle: Record<string, object[]>): object => ({
  anyOf: Object.entries(fieldsByTitle).map(([title, fields], index) => ({
    title,
    dataType: "constructor",
    index,
    fields,
  })),
});

function spendsAndMints(datum: Record<string, object[]>, actions: Record<string, object[]>): object {
  return {
    datum: { purpose: "spend", schema: variants(datum) },
    redeemer: {
      oneOf: [
        { purpose: "spend", schema: variants(actions) },
        { purpose: "mint", schema: variants({ Mint: [], Burn: [] }) },
      ],
    },
  };
}

const ARGUMENTS: Readonly<Record<string, object>> = {
  pot: spendsAndMints(
    { State: [int("ship_count"), bytes("ship_policy")], Unopened: [bytes("ship_policy")] },
    { AddShips: [], Mine: [], Close: [], Open: [] },
  ),
  registration: {
    datum: { purpose: "spend", schema: variants({ State: [{ title: "payout" }, int("x"), int("y"), bytes("pot")] }) },
    redeemer: { purpose: "spend", schema: variants({ Admit: [], Cancel: [] }) },
  },
  pellet: spendsAndMints(
    { State: [int("x"), int("y"), bytes("ship_policy")] },
    { Provide: [int("amount")], Close: [] },
  ),
  ship: spendsAndMints(
    { State: [int("x"), int("y"), bytes("name"), bytes("pilot"), int("ready_at")] },
    {
      Move: [int("dx"), int("dy")],
      Gather: [int("amount")],
      Mine: [],
      Quit: [],
    },
  ),
  adventure: {
    datum: {
      purpose: "spend",
      schema: variants({ State: [int("position"), int("steps"), { title: "starter" }, { title: "is_shared" }] }),
    },
    redeemer: { purpose: "spend", schema: variants({ Step: [int("by")], End: [] }) },
  },
  cockpit: {
    datum: {
      purpose: "spend",
      schema: variants({
        State: [{ title: "owner" }, bytes("delegate"), int("expiry"), int("fee_cap"), bytes("ship"), int("pot_floor")],
      }),
    },
    redeemer: { purpose: "spend", schema: variants({ Fly: [], Reclaim: [] }) },
  },
  vault: { redeemer: { purpose: "spend", schema: {} } },
};

/** Read from the source, so that the blueprint cannot list them in another order than the script takes them. */
function parametersOf(source: string): object[] {
  const list = /func main\(([^)]*)\)/.exec(source)?.[1] ?? "";
  return [...list.matchAll(/_?(\w+): (\w+),/g)].map(([, title, type = ""]) => ({ title, schema: SCHEMAS[type] }));
}

/** Compiles every validator into a CIP-57 blueprint. */
export function buildBlueprint(options: { traced?: boolean } = {}): object {
  return {
    preamble: {
      title: "asteria-bot",
      description: "Asteria, with a pot that nobody can take before the round's end",
      plutusVersion: "v3",
      compiler: { name: "Helios", version: "0.17.32" },
      license: "MIT",
    },
    validators: [...validatorSources()].map(([title, source]) => ({
      title,
      ...ARGUMENTS[title],
      parameters: parametersOf(source),
      compiledCode: compile(source, options),
    })),
  };
}
