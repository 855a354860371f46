// Sets of small integers, 32 to a word.

export function emptyBitSet(size: number): Int32Array {
  return new Int32Array((size + 31) >> 5);
}

export function hasBit(set: Int32Array, bit: number): boolean {
  return (set[bit >> 5] & (1 << bit)) !== 0;
}

export function setBit(set: Int32Array, bit: number): void {
  set[bit >> 5] |= 1 << bit;
}

/** The least member from `from` on, or -1. */
export function nextBit(set: Int32Array, from: number): number {
  let mask = -1 << from;
  for (let word = from >> 5; word < set.length; word++) {
    const bits = set[word] & mask;
    if (bits !== 0) return 32 * word + 31 - Math.clz32(bits & -bits);
    mask = -1;
  }
  return -1;
}
