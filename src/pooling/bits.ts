// Sets of small numbers as the bits of 32-bit words.

export function wordsFor(bitCount: number): number {
  return (bitCount + 31) >> 5;
}

/** The position of the lowest set bit of a word that isn't zero. */
export function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

export function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function maskOf(positions: readonly number[]): number {
  let word = 0;
  for (const position of positions) word |= 1 << position;
  return word;
}

export function positionsIn(word: number): number[] {
  const positions: number[] = [];
  for (let rest = word; rest !== 0; rest &= rest - 1) positions.push(lowestBit(rest));
  return positions;
}
