import { Agent as HttpAgent } from "node:http";
import { Agent as HttpsAgent } from "node:https";
import type { Responses } from "@blockfrost/blockfrost-js";
// The package's index would also load Emurgo's WebAssembly, which takes memory and is not used here.
import { BlockFrostAPI } from "@blockfrost/blockfrost-js/lib/BlockFrostAPI.js";
import { BlockfrostServerError } from "@blockfrost/blockfrost-js/lib/utils/errors.js";
import type { NetworkName } from "../../schemas/network-name.js";
import { stakeAddressOf } from "../ledger/address.js";
import { genesisSchema, networkServed } from "../ledger/network-from-genesis.js";
import { type Parameters, readParameters } from "../ledger/protocol-parameters.js";
import { type Script, scriptFrom } from "../ledger/script.js";
import { refOf, type Utxo } from "../ledger/utxo.js";
import { fromAssets } from "../ledger/value.js";
import { ChainUnreachable, type UnreachableReason } from "./chain-unreachable-error.js";
import { hasBlockfrostBody, type Rejection, readRejection } from "./read-submit-rejection.js";
import { Budget, type Purpose } from "./request-budget.js";

export interface Tip {
  readonly hash: string;
  readonly height: number;
  readonly slot: number;
  readonly previousHash?: string | undefined;
}

/** A transaction's position in the chain. */
export interface TxPlace {
  readonly hash: string;
  readonly height: number;
  readonly index: number;
}

export interface ChainTx extends TxPlace {
  readonly blockHash: string;
  readonly slot: number;
  readonly feeLovelace: bigint;
  /** Only what was really spent and made: no collateral, no reference inputs. */
  readonly inputs: readonly Utxo[];
  readonly outputs: readonly Utxo[];
}

export const HOSTED_REQUESTS_PER_SECOND = 10;
/** The hosted service allows a burst of this many seconds' worth of requests. */
const BURST_SECONDS = 50;
/** Blockfrost answers 400 to a path that it does not know. Other servers answer with one of the rest. */
const NO_SUCH_ROUTE = [400, 404, 405, 501];
/** Dolos answers this to a transaction that is in its mempool already. */
const CONFLICT = 409;
const PAGE_SIZE = 100;
const WALLET_PAGES = 10;
const REQUEST_TIMEOUT_MS = 15_000;
/** The requests of one poll share a connection, which is closed before a server would close it as idle. */
const KEEP_ALIVE = { keepAlive: true, timeout: 3000 };

type OutputReply = Pick<Responses["tx_content_utxo"]["inputs"][number], "address" | "amount" | "output_index"> & {
  readonly inline_datum?: string | null;
  readonly reference_script_hash?: string | null;
};

function utxoFrom(txHash: string, reply: OutputReply): Utxo {
  return {
    ref: refOf(txHash, reply.output_index),
    address: reply.address,
    value: fromAssets(reply.amount),
    datum: reply.inline_datum ?? undefined,
    scriptHash: reply.reference_script_hash ?? undefined,
  };
}

const REASONS: Readonly<Record<number, UnreachableReason>> = {
  402: "quota-spent",
  403: "forbidden",
  418: "banned",
  425: "mempool-full",
  429: "too-fast",
};

export interface BlockfrostOptions {
  readonly projectId?: string | undefined;
  /** Replaces the hosted service. */
  readonly url?: string | undefined;
  /** With none, there is no daily limit. */
  readonly budget?: Budget;
  /** The sustained rate, or 0 for no limit. With a project id, the default is the hosted service's rate. */
  readonly requestsPerSecond?: number;
  readonly timeoutMs?: number;
}

function openApi(options: BlockfrostOptions): BlockFrostAPI {
  const { projectId, url, timeoutMs = REQUEST_TIMEOUT_MS } = options;
  const { requestsPerSecond: rate = projectId === undefined ? 0 : HOSTED_REQUESTS_PER_SECOND } = options;
  const shared = {
    requestTimeout: timeoutMs,
    rateLimiter: rate > 0 && { size: BURST_SECONDS * rate, increaseInterval: 1000, increaseAmount: rate },
    gotOptions: {
      // Callers try again in their own time, and a player should not wait through the SDK's three retries.
      retry: 0,
      agent: { http: new HttpAgent(KEEP_ALIVE), https: new HttpsAgent(KEEP_ALIVE) },
      // Dolos answers a submit with the hash in no quotes.
      parseJson: (text: string): unknown => (/^[0-9a-f]{64}$/.test(text) ? text : JSON.parse(text)),
    },
  };
  return new BlockFrostAPI(
    url ? { ...shared, customBackend: url, projectId } : { ...shared, projectId: projectId ?? "" },
  );
}

/** The bot's only access to the chain. Every method throws `ChainUnreachable` if it gets no usable answer. */
export class Blockfrost {
  readonly budget: Budget;

  constructor(
    options: BlockfrostOptions,
    private readonly purpose: Purpose = "signing",
    private readonly api: BlockFrostAPI = openApi(options),
  ) {
    this.budget = options.budget ?? new Budget(Number.POSITIVE_INFINITY, Date.now);
  }

  /** The same client, for requests that must give way to signing as the day's quota runs low. */
  for(purpose: Purpose, budget = this.budget): Blockfrost {
    return new Blockfrost({ budget }, purpose, this.api);
  }

  async tip(): Promise<Tip> {
    const { hash, height, slot, previous_block } = await this.#latestBlock();
    return { hash, height, slot, previousHash: previous_block ?? undefined };
  }

  async #latestBlock(): Promise<Responses["block_content"] & { height: number; slot: number }> {
    const block = await this.#ask(() => this.api.blocksLatest());
    if (block?.height == null || block.slot === null) throw new ChainUnreachable("Blockfrost named no latest block.");
    return { ...block, height: block.height, slot: block.slot };
  }

  /** Nothing if the API has no `/genesis`. Throws a plain error if the game cannot be played on that network. */
  async network(): Promise<NetworkName | undefined> {
    const outcome = await this.#request(() => this.api.genesis(), NO_SUCH_ROUTE);
    const genesis = "answer" in outcome ? genesisSchema.safeParse(outcome.answer).data : undefined;
    return genesis && networkServed(genesis, await this.#latestBlock());
  }

  async parameters(): Promise<Parameters> {
    const reply = await this.#ask(() => this.api.epochsLatestParameters());
    if (!reply) throw new ChainUnreachable("Blockfrost gave no protocol parameters.");
    return readParameters(reply);
  }

  /** The answer may not include the latest block yet. */
  async utxosAt(address: string, mostPages?: number): Promise<Utxo[]> {
    const replies = await this.#allPages((page) => this.api.addressesUtxos(address, { page }), mostPages);
    return replies.map((reply) => utxoFrom(reply.tx_hash, reply));
  }

  /** One request's worth of `utxosAt`. The first page is 1. */
  async utxoPageAt(address: string, page: number): Promise<{ utxos: Utxo[]; isLast: boolean }> {
    const replies = (await this.#ask(() => this.api.addressesUtxos(address, { page }))) ?? [];
    return { utxos: replies.map((reply) => utxoFrom(reply.tx_hash, reply)), isLast: replies.length < PAGE_SIZE };
  }

  /** The transactions that spent from or paid to an address, between two block heights, both included. */
  async txsAt(address: string, fromHeight: number, toHeight: number): Promise<TxPlace[]> {
    const places: TxPlace[] = [];
    // Dolos refuses a height that it has no block for, which 0 may be, and any page past the 30th.
    let from = fromHeight > 0 ? String(fromHeight) : undefined;
    for (;;) {
      const range = { ...(from && { from }), to: String(toHeight) };
      const replies = (await this.#ask(() => this.api.addressesTransactions(address, {}, range))) ?? [];
      for (const reply of replies)
        places.push({ hash: reply.tx_hash, height: reply.block_height, index: reply.tx_index });
      const last = replies[PAGE_SIZE - 1];
      if (!last) return places;
      const next = `${last.block_height}:${last.tx_index + 1}`;
      if (next === from)
        throw new ChainUnreachable("Blockfrost ignores `from` when it lists an address's transactions.");
      from = next;
    }
  }

  /** The address that holds a token of which there is one. Nothing once it is burnt. */
  async holderOf(unit: string): Promise<string | undefined> {
    return (await this.#ask(() => this.api.assetsAddresses(unit, { count: 1 })))?.[0]?.address;
  }

  /** Up to 1,000 tokens of the wallet that an address belongs to. The answer may not include the latest block yet. */
  async unitsHeldWith(address: string): Promise<Set<string>> {
    const stake = stakeAddressOf(address);
    const assets = stake
      ? await this.#allPages((page) => this.api.accountsAddressesAssets(stake, { page }), WALLET_PAGES)
      : ((await this.#ask(() => this.api.addresses(address)))?.amount ?? []);
    return new Set(assets.map(({ unit }) => unit));
  }

  /** Nothing if no block holds it. */
  async placeOf(hash: string): Promise<(TxPlace & { readonly blockHash: string }) | undefined> {
    const tx = await this.#ask(() => this.api.txs(hash));
    return tx && { hash, height: tx.block_height, index: tx.index, blockHash: tx.block };
  }

  async hasTx(hash: string): Promise<boolean> {
    return (await this.placeOf(hash)) !== undefined;
  }

  /** Undefined if the API has no `/mempool`. Blockfrost knows only of transactions that were submitted through it. */
  async isInMempool(hash: string): Promise<boolean | undefined> {
    const outcome = await this.#request(() => this.api.mempoolTx(hash), NO_SUCH_ROUTE);
    if ("answer" in outcome) return true;
    return outcome.no.status_code === 404 && hasBlockfrostBody(outcome.no) ? false : undefined;
  }

  async tx(hash: string): Promise<ChainTx | undefined> {
    const [tx, utxos] = await Promise.all([
      this.#ask(() => this.api.txs(hash)),
      this.#ask(() => this.api.txsUtxos(hash)),
    ]);
    if (!tx || !utxos) return undefined;
    // A transaction whose script failed takes its collateral and does nothing else.
    const inputs = utxos.inputs.filter((input) => tx.valid_contract && !input.collateral && !input.reference);
    const outputs = utxos.outputs.filter((output) => tx.valid_contract && !output.collateral);
    return {
      hash,
      height: tx.block_height,
      index: tx.index,
      blockHash: tx.block,
      slot: tx.slot,
      feeLovelace: BigInt(tx.fees),
      inputs: inputs.map((input) => utxoFrom(input.tx_hash, input)),
      outputs: outputs.map((output) => utxoFrom(hash, output)),
    };
  }

  /** An output, and the transaction that has spent it, if one has. Nothing if no block holds it. */
  async output(hash: string, index: number): Promise<{ utxo: Utxo; spentBy: string | undefined } | undefined> {
    const utxos = await this.#ask(() => this.api.txsUtxos(hash));
    const reply = utxos?.outputs.find(({ output_index }) => output_index === index);
    return reply && { utxo: utxoFrom(hash, reply), spentBy: reply.consumed_by_tx ?? undefined };
  }

  /** The chain remembers a script after the output that carried it is spent. */
  async script(hash: string): Promise<Script> {
    const code = (await this.#ask(() => this.api.scriptsCbor(hash)))?.cbor;
    const script = code ? scriptFrom(code) : undefined;
    if (script?.hash !== hash) throw new ChainUnreachable(`Blockfrost has no Plutus V3 script ${hash}.`);
    return script;
  }

  /** Gives nothing once the transaction is in the mempool. */
  async submit(cbor: string): Promise<Rejection | undefined> {
    const outcome = await this.#request(() => this.api.txSubmit(Buffer.from(cbor, "hex")), [400, CONFLICT]);
    if ("answer" in outcome) return undefined;
    return outcome.no.status_code === CONFLICT ? undefined : readRejection(outcome.no);
  }

  /** Gives nothing for a 404, which is how Blockfrost says that the chain has never seen the thing. */
  async #ask<T>(request: () => Promise<T>): Promise<T | undefined> {
    const outcome = await this.#request(request, [404]);
    return "answer" in outcome ? outcome.answer : undefined;
  }

  /** `noStatuses` are the HTTP statuses that mean an expected no, such as 404, and not an outage. */
  async #request<T>(
    request: () => Promise<T>,
    noStatuses: readonly number[],
  ): Promise<{ answer: T } | { no: BlockfrostServerError }> {
    this.budget.take(this.purpose);
    try {
      const answer = await request();
      this.budget.heard("answered");
      return { answer };
    } catch (error) {
      if (error instanceof BlockfrostServerError && noStatuses.includes(error.status_code)) {
        this.budget.heard("answered");
        return { no: error };
      }
      const status = error instanceof BlockfrostServerError ? error.status_code : undefined;
      const detail = this.#describe(error);
      const reason = REASONS[status ?? 0] ?? "down";
      const pausedMs = this.budget.heard(reason);
      throw new ChainUnreachable(`Blockfrost${status ? ` ${status}` : ""}: ${detail}`, reason, pausedMs);
    }
  }

  /** An answer with no message is described by its route. The base URL is left out, since it may hold a token. */
  #describe(error: unknown): string {
    if (!(error instanceof BlockfrostServerError) || hasBlockfrostBody(error)) {
      return error instanceof Error ? error.message : String(error);
    }
    const base = new URL(this.api.apiUrl).pathname.replace(/\/$/, "");
    return `${error.error}, for ${new URL(error.url).pathname.slice(base.length)}`;
  }

  /** The SDK's own helpers ask for ten pages at once, even of an empty list. */
  async #allPages<T>(fetchPage: (page: number) => Promise<T[]>, mostPages = Number.POSITIVE_INFINITY): Promise<T[]> {
    const all: T[] = [];
    for (let page = 1; ; page++) {
      const items = (await this.#ask(() => fetchPage(page))) ?? [];
      all.push(...items);
      if (items.length < PAGE_SIZE || page === mostPages) return all;
    }
  }
}
