// Memory for factorisations, which die with their solve. Fresh pages cost more than the arithmetic done on them, so one
// solve's memory serves the next. Only memory is kept, and weakly: the collector may take it between tasks.
import { doubles, integers } from './buffers.ts';

/** In doubles. A solve gets the first, or room for one mesh where that is more, up to the second. */
const [USUAL, MOST] = [1 << 18, 1 << 27];

let kept: WeakRef<ArrayBuffer[]> | undefined;
let chunks: ArrayBuffer[] | undefined;
let [chunk, used, total, allowed] = [0, 0, 0, USUAL];

/** What `scratch` hands out during `work` must not be used after it. */
export function withScratch<T>(work: () => T): T {
  if (chunks) return work();
  chunks = kept?.deref();
  if (!chunks) kept = new WeakRef((chunks = []));
  chunk = used = total = 0;
  allowed = USUAL;
  try {
    return work();
  } finally {
    chunks = undefined;
  }
}

/** Outside `withScratch`, and past a solve's allowance, it is ordinary memory. */
function take(length: number, isZeroed: boolean): Float64Array {
  allowed = Math.min(Math.max(allowed, 10 * length), MOST);
  if (!chunks || length < 64 || total + length > allowed) return doubles(length);
  total += length;
  for (; chunk < chunks.length && 8 * (used + length) > chunks[chunk].byteLength; chunk++) {
    // A chunk that is still empty and too small makes way for a larger one.
    if (used === 0) break;
    used = 0;
  }
  const isNew = !(8 * (used + length) <= chunks[chunk]?.byteLength);
  if (isNew) chunks[chunk] = new ArrayBuffer(8 * Math.max(length, USUAL));
  const values = new Float64Array(chunks[chunk], 8 * used, length);
  used += length;
  return isZeroed && !isNew ? values.fill(0) : values;
}

/** Zeros. */
export const scratch = (length: number): Float64Array => take(length, true);

/** Whatever an earlier solve left: for arrays of which every entry is written before it is read. */
export const usedScratch = (length: number): Float64Array => take(length, false);

/** The same for whole numbers. */
export function usedIntegers(length: number): Int32Array {
  if (length < 1024) return integers(length);
  const { buffer, byteOffset } = usedScratch(Math.ceil(length / 2));
  return new Int32Array(buffer, byteOffset, length);
}
