// Judges from the closed part of a tree whether the rest is worth searching as it stands. A node at depth d stands for 2^-d
// of the tree, and the recent rise of the closed share, carried forward, estimates the nodes that remain.
//
// The first branchings shape a tree the most, and were chosen when the least was known. A tree whose end is far away is
// therefore begun again, with the pseudocosts, nogoods, cuts and incumbent that it has gathered.

/** The first verdict comes after this many nodes. The next comes at twice as many, or after a restart at four times. */
const FIRST_CHECK = 1000;
/** Early estimates are far too high, and a search that has cost this little is soon over more often than not. */
const LEAST_WORK = 400_000_000;
/** A tree is begun again if the remaining nodes are estimated at this many times those solved. */
const HOPELESS_RATIO = 30;
/** It is kept all the same if the second half of those nodes has closed this share of the gap, since a tree searched by bound closes few nodes. */
const GOOD_GAP_CLOSURE = 0.15;

export class TreeSize {
  /** The number of solved nodes at which the tree is next looked at. Each look doubles it. */
  nextLookAt: number;
  /** As they were at the last look. */
  private earlier: { readonly closedShare: number; readonly gap: number } | undefined = undefined;

  /** `restarts` is the number of trees that this solve has given up for their size. */
  constructor(restarts: number) {
    this.nextLookAt = (FIRST_CHECK << (2 * Math.min(restarts, 10))) / 2;
  }

  /** Takes note of the closed share, the distance from the bound to the incumbent, and the search's work. */
  look(closedShare: number, gap: number, work: number): "hopeless" | "hopeful" {
    const { earlier } = this;
    this.earlier = { closedShare, gap };
    this.nextLookAt *= 2;
    if (earlier === undefined) return "hopeful";
    const isSlow = 2 * HOPELESS_RATIO * (closedShare - earlier.closedShare) < 1 - closedShare;
    return isSlow && work >= LEAST_WORK && gap >= (1 - GOOD_GAP_CLOSURE) * earlier.gap ? "hopeless" : "hopeful";
  }
}
