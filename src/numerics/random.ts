/** Repeatable bits: the n-th member of a Weyl sequence through MurmurHash3's finaliser. */
function randomBits(seed: number, n: number): number {
  let bits = (seed + Math.imul(n, 0x9e3779b9)) | 0;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Repeatable numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let count = 0;
  return () => (randomBits(seed | 0, ++count) >>> 0) / 2 ** 32;
}

/** The n-th of a repeatable sequence of 1 and -1, from n = 0. */
export const randomSign = (seed: number, n: number): number => (randomBits(seed, n + 1) >> 31) | 1;

/** The same with sizes between 0.5 and 1.5, so that equal terms never cancel exactly. */
export function randomFactor(seed: number, n: number): number {
  const bits = randomBits(seed, n + 1);
  return bits / 2 ** 31 + 0.5 * ((bits >> 31) | 1);
}
