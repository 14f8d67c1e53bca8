// The datums and redeemers of onchain/README.md, which TxPipe's edition shares.
import type { Cell } from "../game/cell.js";
import { constr, decodeFields, encodeData } from "./data.js";

export const FUEL = "FUEL";

export const REDEEMERS = {
  addShips: constr(0),
  minePot: constr(1),
  move: (dx: number, dy: number) => constr(0, dx, dy),
  gather: (amount: number) => constr(1, amount),
  mine: constr(2),
  quit: constr(3),
  provide: (amount: number) => constr(0, amount),
  mint: constr(0),
  burn: constr(1),
} as const;

export function shipName(shipNumber: number): string {
  return `SHIP${shipNumber}`;
}

/** Whoever spends this token flies the ship. */
export function pilotName(ship: string): string {
  return ship.replace(/^SHIP/, "PILOT");
}

const toHex = (text: string): string => Buffer.from(text).toString("hex");

export interface PotDatum {
  readonly shipCount: number;
  readonly shipPolicy: string;
}

export function encodePot({ shipCount, shipPolicy }: PotDatum): string {
  return encodeData(constr(0, shipCount, shipPolicy));
}

export function decodePot(cbor: string | undefined): PotDatum | undefined {
  const [shipCount, shipPolicy, ...rest] = decodeFields(cbor);
  if (typeof shipCount !== "bigint" || typeof shipPolicy !== "string" || rest.length > 0) return undefined;
  return { shipCount: Number(shipCount), shipPolicy };
}

export interface ShipDatum {
  readonly cell: Cell;
  readonly name: string;
  readonly readyAtMs: number;
}

export function encodeShip({ cell, name, readyAtMs }: ShipDatum): string {
  return encodeData(constr(0, cell.x, cell.y, toHex(name), toHex(pilotName(name)), readyAtMs));
}

/** Other clients may write numbers of any size. They are capped to what a number, a date and JSON can hold. */
function capped(number: bigint): number {
  const limit = 8e15;
  return Math.max(-limit, Math.min(limit, Number(number)));
}

export function decodeShip(cbor: string | undefined): ShipDatum | undefined {
  const [x, y, nameHex, pilotHex, readyAt, ...rest] = decodeFields(cbor);
  if (typeof x !== "bigint" || typeof y !== "bigint" || typeof readyAt !== "bigint") return undefined;
  if (typeof nameHex !== "string" || rest.length > 0) return undefined;
  const name = Buffer.from(nameHex, "hex").toString();
  if (!/^SHIP\d+$/.test(name) || pilotHex !== toHex(pilotName(name))) return undefined;
  return { cell: { x: capped(x), y: capped(y) }, name, readyAtMs: capped(readyAt) };
}

export interface PelletDatum {
  readonly cell: Cell;
  readonly shipPolicy: string;
}

export function encodePellet({ cell, shipPolicy }: PelletDatum): string {
  return encodeData(constr(0, cell.x, cell.y, shipPolicy));
}

export function decodePellet(cbor: string | undefined): PelletDatum | undefined {
  const [x, y, shipPolicy, ...rest] = decodeFields(cbor);
  if (typeof x !== "bigint" || typeof y !== "bigint" || typeof shipPolicy !== "string") return undefined;
  return rest.length > 0 ? undefined : { cell: { x: capped(x), y: capped(y) }, shipPolicy };
}
