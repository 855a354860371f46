/** A seeded generator in 32-bit integer arithmetic, so that every engine draws the same numbers. */
export class Random {
  /** All that it remembers. */
  state: number;

  constructor(seed: number) {
    this.state = scramble(seed | 0) | 0;
  }

  /** Uniform on [0, 1). */
  next(): number {
    // A counter that steps by the golden ratio, then a mixer: after SplitMix (Steele, Lea and Flood, 2014).
    this.state = (this.state + 0x9e3779b9) | 0;
    return scramble(this.state) / 0x100000000;
  }

  /** Uniform on the integers from 0 to `count - 1`. */
  below(count: number): number {
    return Math.floor(this.next() * count);
  }

  shuffle(items: { length: number; [index: number]: number }): void {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
  }
}

/** A one-to-one mixing of 32 bits, with the multipliers of MurmurHash3's finaliser. Also serves as a hash. */
export function scramble(bits: number): number {
  const first = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return (second ^ (second >>> 16)) >>> 0;
}
