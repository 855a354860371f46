/** A first-in, first-out queue of the numbers below a count, each present at most once. It starts full. */
export class Worklist {
  size: number;
  private readonly ring: Int32Array;
  private readonly isWaiting: Uint8Array;
  private head = 0;

  constructor(count: number) {
    this.size = count;
    this.ring = new Int32Array(count);
    this.isWaiting = new Uint8Array(count).fill(1);
    for (let item = 0; item < count; item++) this.ring[item] = item;
  }

  has(item: number): boolean {
    return this.isWaiting[item] === 1;
  }

  add(item: number): void {
    if (this.isWaiting[item] === 1) return;
    this.isWaiting[item] = 1;
    this.ring[(this.head + this.size++) % this.ring.length] = item;
  }

  take(): number {
    const item = this.ring[this.head];
    this.head = (this.head + 1) % this.ring.length;
    this.size--;
    this.isWaiting[item] = 0;
    return item;
  }
}
