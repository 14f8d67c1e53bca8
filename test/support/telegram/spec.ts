import { readSpec } from "../local-api.js";

const spec = readSpec("telegram-bot-api.json");
export const hasTelegramSpec = spec !== undefined;

const SCALARS = {
  String: (value) => typeof value === "string",
  Integer: Number.isSafeInteger,
  Float: Number.isFinite,
  Boolean: (value) => typeof value === "boolean",
  InputFile: Buffer.isBuffer,
};

/** How a call departs from the Bot API's description. Nothing, where that file is absent. */
export function callProblems(method, fields) {
  if (!spec) return [];
  const described = spec.methods[method];
  return described ? fieldProblems(described.fields ?? [], fields, method) : [`${method} is not a method`];
}

/** The same for what the server sends, so that the bot is not tested on updates that Telegram never would. */
export function updateProblems(update) {
  return spec ? typeProblems("Update", update, "update") : [];
}

export function resultProblems(method, result) {
  return spec ? unionProblems(spec.methods[method].returns, result, `the result of ${method}`) : [];
}

function fieldProblems(described, given, at) {
  return [
    ...described
      .filter(({ name, required }) => required && given[name] === undefined)
      .map(({ name }) => `${at}.${name} is missing`),
    ...Object.entries(given).flatMap(([name, value]) => {
      if (value === undefined) return [];
      const field = described.find((candidate) => candidate.name === name);
      return field ? unionProblems(field.types, value, `${at}.${name}`) : [`${at}.${name} is not a field`];
    }),
  ];
}

function unionProblems(types, value, at) {
  return types.map((type) => typeProblems(type, value, at)).sort((a, b) => a.length - b.length)[0];
}

function typeProblems(type, value, at) {
  const mismatch = [`${at} is not of type ${type}`];
  if (type in SCALARS) return SCALARS[type](value) ? [] : mismatch;
  if (type.startsWith("Array of ")) {
    const element = type.slice("Array of ".length);
    return Array.isArray(value)
      ? value.flatMap((each, index) => typeProblems(element, each, `${at}[${index}]`))
      : mismatch;
  }
  const { subtypes, fields = [] } = spec.types[type];
  if (subtypes) return unionProblems(subtypes, value, at);
  return typeof value === "object" && value !== null ? fieldProblems(fields, value, at) : mismatch;
}
