// One thread's dealings with all its partners: it takes in their messages and sends its own, at intervals of work.
import type { Link, Task } from "../../model/index.js";
import type { SearchParts } from "../tree/search-parts.js";
import type { Tree } from "../tree/tree.js";
import type { Message, Nogood, RootMessage } from "./messages.js";
import { Packer } from "./parcels.js";
import { Partner } from "./partner.js";

/** The work between exchanges is this share of the lag. Each passes over the integers for each partner, so it may be more. */
const SHARE_OF_LAG = 0.25;
const WORK_BETWEEN_PER_INTEGER = 60;
/** Longer nogoods prune too little to repay their propagation in every thread. */
const LONGEST_NOGOOD = 8;

export class Exchange {
  readonly partners: readonly Partner[];
  readonly packer: Packer;
  private readonly parts: SearchParts;
  private dueAt = 0;

  constructor(links: readonly Link<Message, Message>[], parts: SearchParts, tree: Tree) {
    this.parts = parts;
    this.packer = new Packer(parts.run, (row) => parts.travelledCuts.push(row));
    this.partners = links.map((link) => new Partner(link, parts, tree, this.packer));
    parts.domain.onNogood = (literals, lowerBounds, glue) => {
      if (literals.length > LONGEST_NOGOOD) return;
      const nogood = { literals: [...literals], lowerBounds: [...lowerBounds], glue };
      for (const partner of this.partners) partner.nogoods.push(nogood);
    };
  }

  get isDue(): boolean {
    return this.parts.run.work >= this.dueAt;
  }

  /** Lets this thread's clock go on to the next exchange, when it has nothing to do until then. */
  idle(): void {
    const { run } = this.parts;
    run.idleFor(this.dueAt - run.work);
  }

  /** Returns the nogoods and the roots that have come. */
  *listen(): Task<{ nogoods: Nogood[]; roots: RootMessage[] }> {
    const all = { nogoods: [] as Nogood[], roots: [] as RootMessage[] };
    for (const partner of this.partners) {
      const { nogoods, roots } = yield* partner.listen();
      for (const other of this.partners) if (other !== partner) other.nogoods = other.nogoods.concat(nogoods);
      all.nogoods = all.nogoods.concat(nogoods);
      all.roots = all.roots.concat(roots);
    }
    return all;
  }

  tell(): void {
    const { partners } = this;
    const { run, integers } = this.parts;
    for (const partner of partners) partner.tellNews();
    this.dueAt =
      run.work +
      Math.max(SHARE_OF_LAG * partners[0].link.lag, WORK_BETWEEN_PER_INTEGER * integers.length * partners.length);
  }
}
