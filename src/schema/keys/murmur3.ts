// Spark's variant of 32-bit Murmur3. Libraries disagree with it on lengths that are no multiple of 4.

const rotate = (value: number, bits: number): number => (value << bits) | (value >>> (32 - bits));

function mix(hash: number, block: number): number {
  const scrambled = Math.imul(rotate(Math.imul(block, 0xcc9e2d51), 15), 0x1b873593);
  return (Math.imul(rotate(hash ^ scrambled, 13), 5) + 0xe6546b64) | 0;
}

function finish(hash: number, length: number): number {
  hash ^= length;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

export function hashInt(value: number, seed: number): number {
  return finish(mix(seed, value), 4);
}

export function hashLong(value: bigint, seed: number): number {
  return finish(mix(mix(seed, Number(BigInt.asIntN(32, value))), Number(BigInt.asIntN(32, value >> 32n))), 8);
}

export function hashBytes(bytes: Uint8Array, seed: number): number {
  let hash = seed;
  let at = 0;
  for (; at + 4 <= bytes.length; at += 4) {
    hash = mix(hash, bytes[at]! | (bytes[at + 1]! << 8) | (bytes[at + 2]! << 16) | (bytes[at + 3]! << 24));
  }
  // Here Spark departs: each byte that is left is sign-extended and mixed as a whole block.
  for (; at < bytes.length; at++) hash = mix(hash, (bytes[at]! << 24) >> 24);
  return finish(hash, bytes.length);
}
