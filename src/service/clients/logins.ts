import { createHmac, randomBytes } from "node:crypto";
import { errors, jwtVerify, SignJWT } from "jose";
import { LRUCache } from "lru-cache";
import { type DataSignature, provesPaymentKey } from "../../chain/keys/cip8-message-signing.js";
import { isRefusal } from "../../game/refusal.js";
import { API_PLATFORM } from "../../store/accounts.js";
import type { ApiKey } from "../../store/api-keys.js";
import type { Uses } from "../core/common-dependencies.js";
import { readAddress } from "../core/parse-wallet-report.js";
import type { Player } from "../core/player.js";
import type { Refusal } from "../core/refusal.js";

const CHALLENGE_MS = 5 * 60_000;
/** Beyond this many, the oldest is forgotten. So is one that has been expired for as long as it was valid. */
const MOST_CHALLENGES = 20_000;
const ISSUER = "asteria-bot";

export type LoginRefusal =
  | { readonly refused: "bad-api-key" | "revoked-api-key" }
  /** Never given for this address, used already, or forgotten. */
  | { readonly refused: "unknown-challenge" | "expired-challenge" }
  | { readonly refused: "bad-token" | "expired-token" };

interface Parts extends Uses<"network" | "store" | "wallMs" | "publicUrl"> {
  /** For how long a token is valid. */
  readonly tokenMs: number;
}

/** Who calls the HTTP API: a client by its key, and a user by a token that their wallet's signature got. */
export class Logins {
  /** A restart forgets them, so none can be used twice. */
  readonly #challenges = new LRUCache<string, { readonly address: string; readonly expiresMs: number }>({
    max: MOST_CHALLENGES,
  });

  constructor(private readonly parts: Parts) {}

  get #tokenKey(): Uint8Array {
    const { secret, tokenSalt } = this.parts.store;
    return createHmac("sha256", secret).update(`API tokens${tokenSalt.current()}`).digest();
  }

  keyWith(secret: string): ApiKey | LoginRefusal {
    const key = this.parts.store.apiKeys.withSecret(secret);
    if (!key) return { refused: "bad-api-key" };
    return key.revokedMs === undefined ? key : { refused: "revoked-api-key" };
  }

  challenge(addressText: string): { challenge: string; expiresMs: number } | Refusal {
    const { network, publicUrl, wallMs } = this.parts;
    const address = readAddress(network, addressText);
    if (isRefusal(address)) return address;
    // Short and ASCII, so that a hardware wallet can show it, and it names the bot that it is for.
    // Released clients sign nothing but this wording.
    const challenge = `Log in to Asteria at ${new URL(publicUrl).host.slice(-48)}. Code ${randomBytes(12).toString("hex")}`;
    const expiresMs = wallMs() + CHALLENGE_MS;
    this.#challenges.set(challenge, { address: address.bech32, expiresMs });
    while ((this.#challenges.rvalues().next().value?.expiresMs ?? expiresMs) + CHALLENGE_MS <= wallMs())
      this.#challenges.pop();
    return { challenge, expiresMs };
  }

  /** Only the right signature uses the challenge up. */
  async verify(
    addressText: string,
    challenge: string,
    signature: DataSignature,
  ): Promise<{ token: string; expiresMs: number } | LoginRefusal | Refusal> {
    const { network, store, tokenMs, wallMs } = this.parts;
    const address = readAddress(network, addressText);
    if (isRefusal(address)) return address;
    const { bech32, paymentKey: key } = address;
    const given = this.#challenges.peek(challenge);
    if (given?.address !== bech32) return { refused: "unknown-challenge" };
    if (wallMs() >= given.expiresMs) return { refused: "expired-challenge" };
    if (!provesPaymentKey(address, challenge, signature)) return { refused: "not-payment-key" };
    this.#challenges.delete(challenge);

    store.atomically(() => {
      const { id } = store.accounts.seen(API_PLATFORM, key, `${bech32.slice(0, 14)}…${bech32.slice(-6)}`);
      store.accounts.setWallet(id, { key, address: bech32 });
    });
    const [issuedSeconds, expiresSeconds] = [Math.floor(wallMs() / 1000), Math.floor((wallMs() + tokenMs) / 1000)];
    const token = await new SignJWT({ address: bech32 })
      .setProtectedHeader({ alg: "HS256", typ: "JWT" })
      .setIssuer(ISSUER)
      .setSubject(key)
      .setIssuedAt(issuedSeconds)
      .setExpirationTime(expiresSeconds)
      .sign(this.#tokenKey);
    return { token, expiresMs: expiresSeconds * 1000 };
  }

  /** Each user is a community of their own, which owns the rounds that they create. */
  async user(token: string): Promise<Player | LoginRefusal> {
    const { store, wallMs } = this.parts;
    // Base64 leaves spare bits, which would give one token several spellings.
    const signature = token.split(".")[2] ?? "";
    if (Buffer.from(signature, "base64url").toString("base64url") !== signature) return { refused: "bad-token" };
    const checks = { algorithms: ["HS256"], issuer: ISSUER, requiredClaims: ["exp"], currentDate: new Date(wallMs()) };
    const claims = await jwtVerify(token, this.#tokenKey, checks).catch(
      (error: unknown): LoginRefusal => ({
        refused: error instanceof errors.JWTExpired ? "expired-token" : "bad-token",
      }),
    );
    if (isRefusal(claims)) return claims;
    const account = store.accounts.find(API_PLATFORM, claims.payload.sub ?? "");
    if (!account) return { refused: "bad-token" };
    return { account, channel: store.channels.seen(API_PLATFORM, account.userId, account.userId) };
  }
}
