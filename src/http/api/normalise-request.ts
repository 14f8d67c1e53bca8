// Other spellings of a request that can mean only one thing, rewritten to the one that the schemas know. Whatever is not
// understood is left as it came, for the schema to refuse by name.
import { MOST_SLOT } from "../../schemas/transfer-action.js";

type Fields = Readonly<Record<string, unknown>>;

const isFields = (value: unknown): value is Fields =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Two spellings of one field are both left as they came. */
function rewrite(value: unknown, field: (name: string, value: unknown) => readonly [string, unknown]): unknown {
  if (!isFields(value)) return value;
  const entries = Object.entries(value).map(([name, inner]) => field(name, inner));
  return new Set(entries.map(([name]) => name)).size < entries.length ? value : Object.fromEntries(entries);
}

const each = (list: unknown, read: (item: unknown) => unknown): unknown =>
  Array.isArray(list) ? list.map(read) : list;

const numeric = (value: unknown): unknown =>
  typeof value === "string" && /^[+-]?\d{1,15}$/.test(value) ? +value : value;

/** With no zone, a date would mean another moment on every machine. */
function moment(value: unknown): unknown {
  const isDate = typeof value === "string" && /^\d{4}-\d\d-\d\dT[\d:.]+(Z|[+-]\d\d:\d\d)$/.test(value);
  return isDate ? Date.parse(value) : numeric(value);
}

const TIME_UNIT = /^(ms|time|timestamp|posix(ms|time)?)$/i;
const SLOT_UNIT = /^slots?$/i;
const BOUND = /^(?:(start|from|validFrom|invalidBefore)|end|to|until|validTo|validUntil|invalidHereafter|ttl)(\w*)$/;

function inUnit(unit: string, value: unknown): readonly [string, unknown] {
  if (TIME_UNIT.test(unit)) return ["ms", moment(value)];
  return SLOT_UNIT.test(unit) ? ["slot", numeric(value)] : [unit, value];
}

/** A bare number is a slot if it is small enough, and otherwise milliseconds. A time in seconds is refused later. */
function bound(value: unknown, unit: string): unknown {
  if (value === false) return value;
  if (isFields(value) && unit === "") return rewrite(value, inUnit);
  const read = moment(value);
  const guessed = typeof read === "number" && read <= MOST_SLOT ? "slot" : "ms";
  return Object.fromEntries([inUnit(unit || guessed, value)]);
}

function validityInterval(value: unknown): unknown {
  if (!isFields(value)) return value;
  const isUnit = (text: unknown): text is string =>
    typeof text === "string" && (TIME_UNIT.test(text) || SLOT_UNIT.test(text));
  const unitField = ["unit", "type"].find((name) => isUnit(value[name]));
  const { [unitField ?? ""]: shared, ...bounds } = value;
  return rewrite(unitField ? bounds : value, (name, inner) => {
    const [isBound, isStart, suffix = ""] = BOUND.exec(name) ?? [];
    if (!isBound || (suffix !== "" && !isUnit(suffix))) return [name, inner];
    return [isStart ? "start" : "end", bound(inner, suffix || (isUnit(shared) ? shared : ""))];
  });
}

/** `tokens` and `amount` are how a round's prizes are written. Blockfrost and Mesh list ADA and tokens as `amount`. */
function payee(value: unknown): unknown {
  const asset = (one: unknown) => rewrite(one, (name, inner) => [name === "amount" ? "quantity" : name, inner]);
  const read = rewrite(value, (name, inner) => {
    if (name === "amount" && !Array.isArray(inner)) return ["lovelace", inner];
    return ["amount", "tokens", "assets"].includes(name) ? ["assets", each(inner, asset)] : [name, inner];
  });
  if (!isFields(read) || !Array.isArray(read.assets) || "lovelace" in read) return read;
  const assets: readonly unknown[] = read.assets;
  const coin = assets.filter(isFields).find((one) => one.unit === "lovelace" && "quantity" in one);
  if (!coin || Object.keys(coin).length > 2) return read;
  return { ...read, lovelace: coin.quantity, assets: assets.filter((one) => one !== coin) };
}

/** A whole command, such as `ship move` or `round close`, names the same action as its last word. */
function type(text: string): string {
  const joined = text
    .trim()
    .toLowerCase()
    .replace(/[\s_]+/g, "-");
  return joined.replace(/^(ship-|tournament-|round-(?=resume|admit|close))/, "");
}

function action(value: unknown): unknown {
  return rewrite(value, (name, inner) => {
    if (name === "type" && typeof inner === "string") return [name, type(inner)];
    if (name === "ship" && (typeof inner === "string" || typeof inner === "number")) {
      return [name, String(inner).replace(/^(?:ship)?(\d+)$/i, "SHIP$1")];
    }
    if (name === "outputs") return [name, each(inner, payee)];
    if (name === "validityInterval") return [name, validityInterval(inner)];
    return [name, name === "startsAt" ? moment(inner) : ["amount", "x", "y"].includes(name) ? numeric(inner) : inner];
  });
}

/** A null stands for a field that is left out, but not inside an action: there it is mostly a NaN. */
export function normaliseRequest(body: unknown): unknown {
  if (!isFields(body)) return body;
  const given = Object.fromEntries(Object.entries(body).filter(([, value]) => value !== null));
  return rewrite(given, (name, value) => {
    if (name === "signatures" && typeof value === "string") return [name, [value]];
    return [name, name === "action" ? action(value) : name === "draft" ? numeric(value) : value];
  });
}
