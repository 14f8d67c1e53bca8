// What the pages and the server say to each other. Types only: both sides compile against this file.

/** Every error, with a status of 400 or more. `message` is fit to show as it is. */
export interface ErrorBody {
  readonly error: { readonly code: string; readonly message: string };
}

export interface CostRow {
  readonly label: string;
  readonly amount: string;
  readonly note?: string;
}

/** One output of a payment. */
export interface PayeeRow {
  /** Of the person who is tipped. */
  readonly name?: string;
  readonly address: string;
  readonly amount: string;
  /** Anyone can mint a token of any name, so each comes with its policy id. Amounts are in its smallest unit. */
  readonly tokens: readonly { readonly amount: string; readonly name: string; readonly policy: string }[];
}

/** `GET /sign/{token}/state`, and the answer to `submit` and `prove`. An unknown token gives 404 `link-expired`. */
export interface SigningView {
  readonly kind: "transaction" | "message";
  /**
   * `open`: can be signed. `blocked`: the rules refuse it just now, and `status` says why. `done`: confirmed or linked.
   * A rollback can turn `done` into `pending` again.
   */
  readonly state: "open" | "blocked" | "pending" | "done" | "failed" | "expired" | "cancelled";
  /** In every state but `open`. */
  readonly status?: string;
  /**
   * For a moderator's action that takes a series of transactions: how many have been sent, and about how many there are in
   * all. The state stays `open` after a submit for as long as there is another to build and sign.
   */
  readonly progress?: { readonly sent: number; readonly total: number };
  /** While this link has the turn at the pot or a pellet and others wait for it: how long it has left to sign. */
  readonly turn?: { readonly leftMs: number; readonly waiting: number };
  /** In `open`, when a transaction that was signed before cannot land and this one stands in for it: why. */
  readonly notice?: string;
  /** Changes when an API client amends the action. Send it back with `build` and `submit`, which then refuse another action with `action-changed`. */
  readonly digest?: string;
  readonly title: string;
  readonly details: readonly string[];
  /** Who receives what, for a tip or another payment. */
  readonly payees?: readonly PayeeRow[];
  /** Estimated until a transaction has been built. A message costs nothing. */
  readonly cost?: { readonly lines: readonly CostRow[]; readonly total: CostRow };
  /** Names the chat account, or an API user's wallet, that the link was made for. Show it before any wallet is chosen. */
  readonly whose: string;
  readonly madeBy: "chat" | "application";
  readonly roundName?: string;
  readonly network: {
    /** What CIP-30's `getNetworkId` must give. */
    readonly id: number;
    readonly name: string;
    readonly practice: boolean;
    /** What to say when `getNetworkId` gives something else. */
    readonly wrongNetwork: string;
  };
  readonly expiresInMs: number;
  /** This page's address as others reach it. `/sign/{token}/qr.svg` shows the same. */
  readonly pageUrl: string;
  readonly txHash?: string;
  readonly explorerUrl?: string;
  /** A picture of the round's board, and its live map. Both are on this origin. */
  readonly boardUrl?: string;
  readonly mapUrl?: string;
}

/**
 * `POST /sign/{token}/turn`, with no body, before every build. Only one transaction at a time can be built on the pot or
 * on a pellet. Ask again every second until `ahead` is 0: a player who stops asking is skipped, and after a minute loses
 * their place. `POST /sign/{token}/turn/leave` gives up the place or the turn, and answers `{}`.
 */
export interface TurnResponse {
  /** How many come first, the one who is signing included. */
  readonly ahead: number;
  /** A rough guess. */
  readonly waitMs: number;
}

/** `GET /sign/{token}/tokens`: the tokens that the wallet must give, each as its policy id and its name in hex. */
export interface TokensResponse {
  readonly units: readonly string[];
}

/** `POST /sign/{token}/build`, with what `getChangeAddress` and `getUtxos` gave. After the error `not-your-turn`, queue again. */
export interface PageBuildRequest {
  readonly changeAddress: string;
  /** At most 2,000, in a body of at most 2 MiB. */
  readonly utxos: readonly string[];
  /** What a larger wallet holds besides, so that a refusal is true of all of it. */
  readonly omitted?: { readonly outputs: number; readonly lovelace: string; readonly hasNeededTokens: boolean };
  readonly digest?: string;
}

export interface BuildResponse {
  readonly cbor: string;
  readonly hash: string;
  /** About how long the wallet has to sign it. */
  readonly signWithinMs: number;
  /** It spends or pledges an output that was not in `utxos`, such as pending change. Some wallets cannot sign that yet. */
  readonly usesUnreported: boolean;
  /** With the exact cost. */
  readonly view: SigningView;
}

/** `POST /sign/{token}/submit`. After the error `stale-build`, take a turn, build and sign again. */
export interface PageSubmitRequest {
  readonly hash: string;
  readonly witnessSet: string;
  readonly digest?: string;
}

/** `GET /sign/{token}/challenge`: the payload for `signData`, in hex. */
export interface ChallengeResponse {
  readonly payload: string;
}

/** `POST /sign/{token}/prove`: the address that signed, and what `signData` gave. */
export interface ProveRequest {
  readonly address: string;
  readonly signature: string;
  readonly key: string;
}

/**
 * `POST /sign/{token}/practice/wallet`, in practice mode. `practice/sign-tx` gives `{witnessSet}` for the transaction
 * that was last built, and `practice/sign-data` gives `{signature, key}` for the challenge. None takes a body.
 */
export interface PracticeWallet {
  readonly addressHex: string;
  readonly utxos: readonly string[];
}

export type PlaygroundSpan =
  | string
  | { readonly bold: string }
  | { readonly code: string }
  | { readonly user: string }
  | { readonly command: string }
  | { readonly atMs: number };

/** In `{replies}` from `POST /chat`, and `{messages}` from `GET /chat/{channel}` and `GET /inbox/{user}`. */
export interface PlaygroundMessage {
  /** Rises with time. A private reply is not stored, and has none. */
  readonly id?: number;
  readonly sentAtMs: number;
  readonly text: string;
  /** `text`, with its styling. */
  readonly spans: readonly PlaygroundSpan[];
  readonly private: boolean;
  /** Also a private reply's picture has an address, but only for a while. */
  readonly imageUrl?: string;
  readonly imageAlt?: string;
  readonly buttons: readonly (
    | { readonly label: string; readonly id: string }
    | { readonly label: string; readonly url: string }
  )[];
}

/** `GET /commands` on the local listener gives `{commands}` of these. */
export interface PlaygroundCommand {
  readonly path: string;
  readonly parameters: string;
  readonly description: string;
  readonly example: string;
  readonly forModerators: boolean;
}

/** `GET /feed?channel=&user=` on the local listener: all that the playground page shows one player, in one answer. */
export interface PlaygroundFeed {
  /** Changes when the data folder is reset, and the browser then drops what it has saved. */
  readonly storeId: string;
  /** The round that commands in the channel mean. */
  readonly roundId: string;
  /** By the clock of `sentAtMs`. */
  readonly nowMs: number;
  /** The channel's messages and the player's inbox, oldest first. */
  readonly messages: readonly PlaygroundMessage[];
}
