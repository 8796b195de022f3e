// Zeroed typed arrays, cut from shared blocks. A view costs a tenth of an array with its own memory, and a small solve
// needs hundreds. Nothing is ever handed out twice; a block is collected with its last view.

const BLOCK_BYTES = 1 << 17;
const EMPTY = new Float64Array(0);
let block = new ArrayBuffer(BLOCK_BYTES);
let used = 0;

function reserve(bytes: number): number {
  if (used + bytes > BLOCK_BYTES) {
    block = new ArrayBuffer(BLOCK_BYTES);
    used = 0;
  }
  const start = used;
  used += (bytes + 7) & ~7;
  return start;
}

export function doubles(length: number): Float64Array {
  if (length === 0) return EMPTY;
  if (length > BLOCK_BYTES / 32) return new Float64Array(length);
  const start = reserve(8 * length);
  return new Float64Array(block, start, length);
}

export function integers(length: number): Int32Array {
  if (length > BLOCK_BYTES / 16) return new Int32Array(length);
  const start = reserve(4 * length);
  return new Int32Array(block, start, length);
}

export function copyOf(values: ArrayLike<number>): Float64Array {
  const copy = doubles(values.length);
  for (let i = 0; i < values.length; i++) copy[i] = values[i];
  return copy;
}

export function joined(first: Float64Array, second: Float64Array): Float64Array {
  const both = doubles(first.length + second.length);
  for (let i = 0; i < both.length; i++) both[i] = i < first.length ? first[i] : second[i - first.length];
  return both;
}
