// Signing with an extended Ed25519 key (BIP32-Ed25519), which is a scalar with no seed behind it. Node signs only from
// a seed, so this does RFC 8032's arithmetic itself. Its time is not constant: keep it to a key's own machine.
import { createHash } from "node:crypto";

const P = 2n ** 255n - 19n;
const ORDER = 2n ** 252n + 27742317777372353535851937790883648493n;
const D = 37095705934669439343138083508754565189542113879843219016388785533085940283555n;
const BASE_X = 15112221349535400772501151409588531511454012693041857206046113283949847762202n;
const BASE_Y = 46316835694926478169428394003475163141307993866256225615783033603165251855960n;

type Point = readonly [x: bigint, y: bigint, z: bigint, t: bigint];

const mod = (n: bigint): bigint => ((n % P) + P) % P;

export function fromLittleEndian(bytes: Uint8Array): bigint {
  return BigInt(`0x${Buffer.from(bytes).reverse().toString("hex")}`);
}

/** The lowest 32 bytes. */
export function toLittleEndian(n: bigint): Buffer {
  return Buffer.from(BigInt.asUintN(256, n).toString(16).padStart(64, "0"), "hex").reverse();
}

function add([x1, y1, z1, t1]: Point, [x2, y2, z2, t2]: Point): Point {
  const [a, b] = [mod((y1 - x1) * (y2 - x2)), mod((y1 + x1) * (y2 + x2))];
  const [c, d] = [mod(2n * t1 * t2 * D), mod(2n * z1 * z2)];
  const [e, f, g, h] = [b - a, d - c, d + c, b + a];
  return [mod(e * f), mod(g * h), mod(f * g), mod(e * h)];
}

function inverse(n: bigint): bigint {
  let result = 1n;
  for (const bit of (P - 2n).toString(2)) result = mod(result * result * (bit === "1" ? n : 1n));
  return result;
}

function timesBase(scalar: bigint): Buffer {
  let low: Point = [0n, 1n, 1n, 0n];
  let high: Point = [BASE_X, BASE_Y, 1n, mod(BASE_X * BASE_Y)];
  // A ladder, which takes the same steps for every scalar.
  for (const bit of scalar.toString(2).padStart(256, "0")) {
    [low, high] = bit === "1" ? [add(low, high), add(high, high)] : [add(low, low), add(low, high)];
  }
  const [x, y, z] = low;
  const scale = inverse(z);
  return toLittleEndian(mod(y * scale) | ((mod(x * scale) & 1n) << 255n));
}

function scalarOfHash(...parts: readonly Uint8Array[]): bigint {
  return fromLittleEndian(createHash("sha512").update(Buffer.concat(parts)).digest()) % ORDER;
}

/** `secret` starts with the scalar's 32 bytes. */
export function extendedPublicKey(secret: Uint8Array): Buffer {
  return timesBase(fromLittleEndian(secret.subarray(0, 32)));
}

/** `secret` is the scalar, and then the 32 bytes from which nonces are made. */
export function signExtended(secret: Uint8Array, publicKey: Uint8Array, message: Uint8Array): Buffer {
  const nonce = scalarOfHash(secret.subarray(32, 64), message);
  const commitment = timesBase(nonce);
  const proof = nonce + scalarOfHash(commitment, publicKey, message) * fromLittleEndian(secret.subarray(0, 32));
  return Buffer.concat([commitment, toLittleEndian(proof % ORDER)]);
}
