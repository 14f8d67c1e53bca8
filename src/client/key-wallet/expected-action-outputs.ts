// The outputs and the mint that each action in a round must have.

import { isDeepStrictEqual } from "node:util";
import { readCockpit } from "../../chain/cockpit-script-and-datum.js";
import { decodePellet, decodePot, decodeRegistration, decodeShip, shipName } from "../../chain/datums-and-redeemers.js";
import { networkNamed } from "../../chain/ledger/networks-and-slots.js";
import { decodeFields } from "../../chain/ledger/plutus-data.js";
import type { Output } from "../../chain/ledger/utxo.js";
import { amountOf, sum, token, type Value } from "../../chain/ledger/value.js";
import type { Layout, Manifest } from "../../chain/manifest.js";
import { type Cell, distance, formatCell, sameCell } from "../../game/cell.js";
import { shareLovelace } from "../../game/rules.js";
import type { ResolvedAction } from "../../schemas/api-actions.js";
import type { Cost } from "../../schemas/login-draft-and-tx-answers.js";
import type { RegistrationsAnswer, RoundAnswer } from "../../schemas/round-answers.js";
import type { Granted } from "./check-action-matches-request.js";
import { MOST_DEPOSIT_LOVELACE, type OutputChecklist } from "./output-checklist.js";
import { demand, unsafe } from "./unsafe-tx-error.js";

/** The round lists confirmed ships only. The transaction may build on up to this many pending ones. */
const MOST_PENDING_SHIPS = 200n;

export interface RoundContext {
  readonly address: string;
  readonly manifest: Manifest;
  readonly layout: Layout;
  readonly round: RoundAnswer;
  readonly outputs: OutputChecklist;
  readonly cost: Cost;
}

function shipIn({ round }: RoundContext, name: string): RoundAnswer["ships"][number] {
  return round.ships.find((ship) => ship.name === name) ?? unsafe(`is for ${name}, which is not on the board`);
}

function takeShip({ layout, outputs }: RoundContext, ship: string, fuel: number, wanted?: Cell): bigint {
  const output = outputs.at(layout.shipAddress, ship);
  const { name, cell } = decodeShip(output.datum) ?? unsafe("has a ship that cannot be read");
  demand(name === ship && output.value.has(layout.shipUnit(ship)), `is for ${name}, and not for ${ship}`);
  if (wanted) demand(sameCell(cell, wanted), `puts ${ship} at ${formatCell(cell)}, and not at ${formatCell(wanted)}`);
  demand(amountOf(output.value, layout.fuelUnit) === BigInt(fuel), `does not leave ${ship} with ${fuel} fuel`);
  const lovelace = outputs.take(output, { is: "ship", ship, cell }, [layout.shipUnit(ship), layout.fuelUnit]);
  demand(lovelace <= MOST_DEPOSIT_LOVELACE, "locks too much ADA in the ship");
  return lovelace;
}

/** Gives what it holds afterwards, and its count of ships. */
function takePot({ manifest, layout, round, outputs }: RoundContext): { lovelace: bigint; shipCount: number } {
  const output = outputs.at(layout.potAddress, "the pot");
  const { shipCount } = decodePot(output.datum) ?? unsafe("has a pot that cannot be read");
  demand(output.value.has(manifest.markers.pot), "has a pot that is not the round's");
  const lovelace = outputs.take(output, { is: "pot" }, [manifest.markers.pot]);
  const mostLovelace = BigInt(round.potLovelace) + MOST_PENDING_SHIPS * manifest.rules.entryFeeLovelace;
  demand(lovelace <= mostLovelace, "pays more into the pot than the entry fee");
  return { lovelace, shipCount };
}

/** Gives its deposit. */
function takeCockpit(
  { address, manifest, layout, outputs, cost }: RoundContext,
  ship: string,
  granted: Granted,
): bigint {
  const output = outputs.at(layout.cockpitAddress, "the cockpit");
  const cockpit = readCockpit(networkNamed(manifest.network), layout, { ...output, ref: "" });
  demand(cockpit?.ship === ship && cockpit.owner.address === address, "makes a cockpit that is not yours");
  const { delegate, expiresMs, feeCapLovelace } = cockpit;
  const potFloorLovelace = decodeFields(output.datum).at(-1);
  demand(
    expiresMs === granted.expiresAt &&
      feeCapLovelace === BigInt(granted.feeCapLovelace) &&
      typeof potFloorLovelace === "bigint" &&
      potFloorLovelace <= MOST_DEPOSIT_LOVELACE,
    "gives the autopilot more than you asked",
  );
  const lovelace = outputs.take(output, { is: "cockpit", ship, delegate, expiresMs }, [layout.pilotUnit(ship)]);
  const depositLovelace = lovelace - BigInt(granted.budgetLovelace);
  demand(
    depositLovelace <= MOST_DEPOSIT_LOVELACE && BigInt(cost.budgetLovelace) <= BigInt(granted.budgetLovelace),
    "locks too much ADA in the cockpit",
  );
  return depositLovelace;
}

function newShip({ manifest, layout }: RoundContext, ship: string): Value {
  const fuel = token(layout.fuelUnit, manifest.rules.startingFuel);
  return sum(token(layout.shipUnit(ship), 1), token(layout.pilotUnit(ship), 1), fuel);
}

function burntShip(context: RoundContext, ship: string): Value {
  return sum(token(context.layout.shipUnit(ship), -1), token(context.layout.fuelUnit, -shipIn(context, ship).fuel));
}

function checkEntry({ manifest, cost }: RoundContext, depositLovelace: bigint): void {
  demand(BigInt(cost.entryFeeLovelace) === manifest.rules.entryFeeLovelace, "has another entry fee than the round");
  demand(BigInt(cost.depositLovelace) === depositLovelace, "locks another deposit than the bot says");
}

function takePellet({ manifest, layout, outputs }: RoundContext, cell: Cell): void {
  const output = outputs.at(layout.pelletAddress, "the pellet");
  const pellet = decodePellet(output.datum);
  demand(pellet && sameCell(pellet.cell, cell), "gathers from another pellet than the one under the ship");
  // Its ADA needs no limit here: a verified validator lets none in or out.
  outputs.take(output, { is: "pellet", cell }, [manifest.markers.pellet, layout.fuelUnit]);
}

function takeRegistration(context: RoundContext, cell: Cell, payoutAddress: string | undefined): void {
  const { address, manifest, layout, outputs } = context;
  const output = outputs.at(layout.registrationAddress, "the registration");

  const entry = decodeRegistration(networkNamed(manifest.network), output.datum, manifest.scripts.pot.hash);
  demand(
    entry.payout?.address === (payoutAddress ?? address),
    `registers another wallet than ${payoutAddress ?? "yours"}`,
  );

  demand(entry.cell && sameCell(entry.cell, cell), `does not register you at ${formatCell(cell)}`);
  const depositLovelace = outputs.take(output, { is: "registration", cell }, []) - manifest.rules.entryFeeLovelace;
  demand(depositLovelace <= MOST_DEPOSIT_LOVELACE, "locks too much ADA in the registration");
  checkEntry(context, depositLovelace);
}

function takeMinedPot(context: RoundContext): void {
  const { lovelace } = takePot(context);
  const minedLovelace = BigInt(context.cost.minedLovelace);
  const share = shareLovelace(context.manifest.rules, lovelace + minedLovelace);
  // A nearly empty pot keeps the ledger's least ADA.
  demand(
    minedLovelace === share || (minedLovelace < share && lovelace <= MOST_DEPOSIT_LOVELACE),
    "does not mine your share of the pot",
  );
}

/** Accounts for a player's action's outputs, and gives what it must mint. */
export function expectPlay(context: RoundContext, action: ResolvedAction): Value {
  const { rules } = context.manifest;
  switch (action.type) {
    case "create": {
      const ship = shipName(takePot(context).shipCount - 1);
      const shipLovelace = takeShip(context, ship, rules.startingFuel, action);
      checkEntry(context, shipLovelace + (action.autopilot ? takeCockpit(context, ship, action.autopilot) : 0n));
      return newShip(context, ship);
    }
    case "move": {
      const ship = shipIn(context, action.ship);
      const burntFuel = distance(ship, action) * rules.fuelPerStep;
      takeShip(context, ship.name, ship.fuel - burntFuel, action);
      return token(context.layout.fuelUnit, -burntFuel);
    }
    case "gather": {
      const ship = shipIn(context, action.ship);
      takeShip(context, ship.name, ship.fuel + action.amount, ship);
      takePellet(context, { x: ship.x, y: ship.y });
      return sum();
    }
    case "mine":
      takeMinedPot(context);
      return burntShip(context, action.ship);
    case "quit":
      return burntShip(context, action.ship);
    case "register":
      takeRegistration(context, { x: action.x, y: action.y }, action.payoutAddress);
      return sum();
    case "autopilot-on":
      takeCockpit(context, action.ship, action);
      return sum();
    case "autopilot-off":
    case "unregister":
      return sum();
    default:
      return unsafe(`is for ${action.type}, which a key file cannot check`);
  }
}

/** The same for an admission. Each registration pays for a ship, and for the output that delivers its pilot token. */
export function expectAdmission(context: RoundContext, admitted: RegistrationsAnswer["results"]): Value {
  const { manifest, layout, outputs } = context;
  const first = takePot(context).shipCount - admitted.length;
  const ships = admitted.map((_, at) => shipName(first + at));
  const unpaid = [...admitted];
  for (const ship of ships) {
    const shipLovelace = takeShip(context, ship, manifest.rules.startingFuel);
    const units = [layout.pilotUnit(ship)];
    const delivery: Output | undefined = outputs.left.find(({ value }) => value.has(layout.pilotUnit(ship)));
    // The moderator's own pilot token is part of the change.
    if (!delivery) continue;
    const lovelace = outputs.take(delivery, { is: "pilot" }, units) + shipLovelace + manifest.rules.entryFeeLovelace;
    const at = unpaid.findIndex((one) => one.address === delivery.address && BigInt(one.paidLovelace) === lovelace);
    demand(at >= 0, `pays ${delivery.address} what no registration paid in`);
    unpaid.splice(at, 1);
  }
  return sum(...ships.map((ship) => newShip(context, ship)));
}

export function checkMint(minted: Value, expected: Value): void {
  demand(isDeepStrictEqual(minted, expected), "mints or burns other tokens than the action does");
}
