// A set of small integers that can be changed and sampled in constant time.
import type { Random } from "../../../model/index.js";

export class SampleSet {
  size = 0;
  /** The first `size` entries are the members, in no order. */
  readonly members: Int32Array;
  private readonly placeOf: Int32Array;

  constructor(capacity: number) {
    this.members = new Int32Array(capacity);
    this.placeOf = new Int32Array(capacity).fill(-1);
  }

  set(item: number, isMember: boolean): void {
    const { members, placeOf } = this;
    if (isMember === placeOf[item] >= 0) return;
    if (isMember) members[(placeOf[item] = this.size++)] = item;
    else {
      const last = members[--this.size];
      members[(placeOf[last] = placeOf[item])] = last;
      placeOf[item] = -1;
    }
  }

  /** The set must not be empty. */
  draw(random: Random): number {
    return this.members[random.below(this.size)];
  }
}
