import type { Blockfrost, ChainTx } from "../../chain/blockfrost/blockfrost-client.js";
import { ifUnreachable } from "../../chain/blockfrost/chain-unreachable-error.js";
import type { PilotTokenLocation } from "../../chain/blockfrost/webhook-signature.js";
import { readObjects } from "../../chain/game-objects.js";
import { isSameWallet, parseKeyAddress } from "../../chain/ledger/address.js";
import { splitRef } from "../../chain/ledger/utxo.js";
import { cockpitOf } from "../../game/autopilot-limits-and-legs.js";
import type { Account } from "../../store/accounts.js";
import type { Pilot } from "../../store/pilots.js";
import type { Uses } from "../core/common-dependencies.js";
import { toChannel } from "../core/outbox.js";
import type { Round } from "../core/round-views.js";
import { RateLimit } from "../limits/rate-limit.js";

const MOST_HINTS = 1000;
const HINTS_PER_POLL = 10;
const SEARCH_BURST = 3;
const SEARCH_REFILL_MS = 10 * 60_000;

type Parts = Uses<"store" | "blockfrost" | "rounds" | "outbox" | "wallMs">;

export function heldAt(address: string | undefined): Omit<Pilot, "accountId"> {
  return { holderKey: address && parseKeyAddress(address)?.paymentKey, holderAddress: address };
}

/**
 * Keeps each ship with whoever holds its pilot token. The token can change hands without touching the game's addresses,
 * and asking where it is costs a request. So the ships are checked slowly in turn, and a token that may have moved is
 * checked at once.
 */
export class PilotTokenTracker {
  /** Pilot tokens that may have moved, and where each was seen, if anywhere. */
  readonly #hints = new Map<string, string | undefined>();
  readonly #searches: RateLimit;
  #checked = 0;

  /** `onCockpit` gets the transaction that made a cockpit which the view lacks. */
  constructor(
    private readonly parts: Parts,
    private readonly onCockpit: (round: Round, tx: ChainTx) => void,
  ) {
    this.#searches = new RateLimit(SEARCH_BURST, SEARCH_REFILL_MS, parts.wallMs);
  }

  /** A wallet has many addresses, which share a stake part. So only an address with another one is another owner's. */
  pilotAt(address: string | undefined, before: Pilot | undefined): Pilot {
    const { accounts } = this.parts.store;
    const held = heldAt(address);
    if (address === undefined || address === before?.holderAddress) return before ?? { ...held, accountId: undefined };
    if (isSameWallet(address, before?.holderAddress)) return { ...held, accountId: before?.accountId };
    const isLinked = held.holderKey !== undefined && accounts.withWallet(held.holderKey).length > 0;
    const owner = isLinked ? undefined : accounts.linked().find(({ wallet }) => isSameWallet(address, wallet?.address));
    return { ...held, accountId: owner?.id };
  }

  /** From a webhook, or from a wallet that turned out not to hold its token. */
  notice(locations: readonly (PilotTokenLocation | { unit: string; address?: undefined })[]): void {
    for (const { unit, address } of locations) if (this.#hints.size < MOST_HINTS) this.#hints.set(unit, address);
  }

  /**
   * Checks the tokens that may have moved and, with `checksNext`, the next ship in turn. Call it when the view is
   * fresh.
   */
  async poll(checksNext: boolean): Promise<void> {
    if (!checksNext && this.#hints.size === 0) return;
    const ships = this.#ships();
    const hinted = ships.filter(({ unit, pilot }) => {
      const seenAt = this.#hints.get(unit);
      return this.#hints.has(unit) && (seenAt === undefined || seenAt !== pilot()?.holderAddress);
    });
    this.#hints.clear();
    this.notice(hinted.slice(HINTS_PER_POLL).map(({ unit }) => ({ unit })));
    const next = checksNext && ships.length > 0 ? ships.slice(this.#checked++ % ships.length).slice(0, 1) : [];
    await this.#unlessUnreachable(async (blockfrost) => {
      for (const ship of new Set([...hinted.slice(0, HINTS_PER_POLL), ...next])) await this.#check(ship, blockfrost);
    });
  }

  /** Looks in the account's wallet for pilot tokens that it was given. */
  async search(account: Account): Promise<void> {
    const { wallet } = account;
    const own = this.parts.store.pilots.shipsOf(account);
    const others = this.#ships().filter(
      ({ round, name }) => !own.some((one) => one.roundId === round.id && one.ship === name),
    );
    if (!wallet || others.length === 0 || !this.#searches.allows(String(account.id))) return;
    await this.#unlessUnreachable(async (blockfrost) => {
      const held = await blockfrost.unitsHeldWith(wallet.address);
      // The list can lag, so each token is checked.
      for (const ship of others.filter(({ unit }) => held.has(unit)).slice(0, HINTS_PER_POLL)) {
        await this.#check(ship, blockfrost, { isFresh: true });
      }
    });
  }

  #ships() {
    const { store, rounds } = this.parts;
    return rounds.opened().flatMap((round) =>
      // A token in a cockpit cannot change hands unseen.
      rounds
        .board(round)
        .ships.filter(({ name }) => !cockpitOf(rounds.board(round), name))
        .map(({ name }) => ({
          round,
          name,
          unit: round.layout.pilotUnit(name),
          pilot: () => store.pilots.get(round.id, name),
        })),
    );
  }

  /** `isFresh` looks for the holder's account again though the token has not moved, as a wallet may be newly linked. */
  async #check(
    { round, name, unit }: { round: Round; name: string; unit: string },
    blockfrost: Blockfrost,
    { isFresh = false } = {},
  ): Promise<void> {
    const { store, outbox } = this.parts;
    const asked = store.pilots.get(round.id, name);
    const address = await blockfrost.holderOf(unit);
    if (address !== undefined && address === round.layout.cockpitAddress)
      return this.#findCockpit(round, address, unit, blockfrost);
    const before = store.pilots.get(round.id, name);
    // What was recorded from the chain meanwhile is newer than this answer.
    if (before?.holderAddress !== asked?.holderAddress) return;
    const pilot = this.pilotAt(address, isFresh && before?.accountId === undefined ? undefined : before);
    if (pilot === before || address === undefined) return;
    store.atomically(() => {
      const oldName = store.pilots.nameOf(round.id, name);
      store.pilots.set(round.id, name, pilot);
      const pilotName = store.pilots.nameOf(round.id, name);
      if (pilotName === oldName) return;
      const to = store.channels.following(round.id).map(toChannel);
      outbox.send({ to, notice: { type: "handed-over", roundId: round.id, ship: name, pilotName } });
    });
  }

  /** A bot with no delegate key saves the requests of watching for cockpits, until it knows of one. */
  async #findCockpit(round: Round, address: string, unit: string, blockfrost: Blockfrost): Promise<void> {
    const holding = (await blockfrost.utxosAt(address)).filter(({ value }) => value.has(unit));
    const [found] = readObjects(round.manifest, holding, round.layout);
    const tx = found && (await blockfrost.tx(splitRef(found.utxo.ref).txHash));
    // A transaction that moves a ship is left to the round's reader, which keeps the chain's order.
    if (tx && !tx.outputs.some((output) => output.address === round.layout.shipAddress)) this.onCockpit(round, tx);
  }

  /** Nothing depends on this being done now. */
  async #unlessUnreachable(work: (blockfrost: Blockfrost) => Promise<void>): Promise<void> {
    await work(this.parts.blockfrost.for("extras")).catch(ifUnreachable(undefined));
  }
}
