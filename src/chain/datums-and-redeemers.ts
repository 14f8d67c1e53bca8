// The datums and redeemers of onchain/README.md. TxPipe's edition shares all but unopened pots and registrations.

import type { Registration } from "../game/board-types.js";
import type { Cell } from "../game/cell.js";
import { addressData, addressFromData } from "./ledger/address.js";
import type { Network } from "./ledger/networks-and-slots.js";
import { constr, decodeFields, encodeData } from "./ledger/plutus-data.js";

export const FUEL = "FUEL";

export const REDEEMERS = {
  addShips: constr(0),
  minePot: constr(1),
  closePot: constr(2),
  open: constr(3),
  closePellet: constr(1),
  admit: constr(0),
  cancel: constr(1),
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

export function encodeUnopenedPot(shipPolicy: string): string {
  return encodeData(constr(1, shipPolicy));
}

export function isUnopenedPot(cbor: string | undefined, shipPolicy: string): boolean {
  return decodeFields(cbor, 1)[0] === shipPolicy;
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
export function capped(number: bigint): number {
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

export function encodeRegistration(entry: { payoutAddress: string; cell: Cell; potPolicy: string }): string {
  return encodeData(constr(0, addressData(entry.payoutAddress), entry.cell.x, entry.cell.y, entry.potPolicy));
}

/** As much as can be read: one that is malformed after its payout address can still be taken back. */
export function decodeRegistration(
  network: Network,
  cbor: string | undefined,
  potPolicy: string,
): Pick<Registration, "payout" | "cell"> {
  const [payout, x, y, pot, ...rest] = decodeFields(cbor);
  const address = addressFromData(network, payout);
  const isWhole =
    address?.isExact && typeof x === "bigint" && typeof y === "bigint" && pot === potPolicy && rest.length === 0;
  return {
    payout: address && { address: address.bech32, key: address.paymentKey },
    cell: isWhole ? { x: capped(x), y: capped(y) } : undefined,
  };
}
