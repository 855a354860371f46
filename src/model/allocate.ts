// Zeroed typed arrays for a solver's own use. An array with a buffer of its own costs several times as much as a view,
// which on a small model is most of the solve, so small arrays are cut from a shared slab. No part of a slab is handed
// out twice. One live array keeps its whole slab alive: don't use these for results, or for things kept by the thousand.

const SLAB_BYTES = 1 << 16;
const LARGEST_SHARED_BYTES = SLAB_BYTES / 8;

let slab: ArrayBuffer;
let used = SLAB_BYTES;

/** Returns the offset of fresh room in `slab`, which it may replace. */
function reserve(byteCount: number): number {
  if (used + byteCount >= SLAB_BYTES) {
    slab = new ArrayBuffer(SLAB_BYTES);
    used = 0;
  }
  const offset = used;
  used += (byteCount + 7) & ~7;
  return offset;
}

export function floats(length: number): Float64Array {
  if (8 * length > LARGEST_SHARED_BYTES) return new Float64Array(length);
  const offset = reserve(8 * length);
  return new Float64Array(slab, offset, length);
}

export function ints(length: number): Int32Array {
  if (4 * length > LARGEST_SHARED_BYTES) return new Int32Array(length);
  const offset = reserve(4 * length);
  return new Int32Array(slab, offset, length);
}

export function bytes(length: number): Uint8Array {
  if (length > LARGEST_SHARED_BYTES) return new Uint8Array(length);
  const offset = reserve(length);
  return new Uint8Array(slab, offset, length);
}

/** A longer array that begins with the same entries. */
export function moreFloats(array: Float64Array, length: number): Float64Array {
  const longer = floats(length);
  longer.set(array);
  return longer;
}

export function moreInts(array: Int32Array, length: number): Int32Array {
  const longer = ints(length);
  longer.set(array);
  return longer;
}
