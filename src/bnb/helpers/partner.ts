// Another thread of the same search, as this one sees it: what it has been told, and which nodes it holds. The lead has
// a partner for each helper and passes their findings on. A helper has the lead alone.
import { lowerBoundsOf, negative, positive } from "../../domain/index.js";
import { inSense, type Link, type NodeEvent, type Task } from "../../model/index.js";
import type { SearchParts } from "../tree/search-parts.js";
import type { TreeNode } from "../tree/tree-node.js";
import type { Tree } from "../tree/tree.js";
import type { Message, News, Nogood, Offer, RootMessage, SolutionMessage, TreeNews } from "./messages.js";
import type { Packer } from "./parcels.js";

/** A thread with fewer open nodes than this is sent more, since they take a while to arrive. */
const FEW_NODES = 4;
/** The nodes to give away are chosen among this many of those with the lowest bounds. */
const CANDIDATES = 24;
/** A thread that isn't short of nodes gets some only if this many are better than its best. */
const MANY_BETTER = 12;

/** A helper may take the time of so many nodes to read an offer. In their mean, the root counts as the second figure. */
const NODES_TO_ANSWER = 2;
const NODES_PER_ROOT = 10;

const NO_NODES = { offerTaken: 0, openCount: 0, lowestBound: Infinity, bytes: 0, solvedCount: 0, closedShare: 0 };

export class Partner {
  readonly link: Link<Message, Message>;
  /** What it has yet to be told. */
  nogoods: Nogood[] = [];
  events: NodeEvent[] = [];
  /** Its latest word on the present tree. */
  status: Omit<TreeNews, "serial" | "offer"> = NO_NODES;
  private readonly parts: SearchParts;
  private readonly tree: Tree;
  private readonly packer: Packer;
  /** What it knows, by literal: the global bounds, and the sums and numbers of branching gains. */
  private readonly knownBounds: Float64Array;
  private readonly knownSums: Float64Array;
  private readonly knownCounts: Float64Array;
  private knownObjective = Infinity;
  private cuts = 0;
  /** The nodes of the latest offer, by rising bound, until it has accounted for them. */
  private unanswered: { readonly nodes: readonly TreeNode[]; readonly expiresAt: number } | undefined = undefined;
  private offersMade = 0;
  private offerTaken = 0;
  /** False from when it has let an offer expire until its next news. */
  private isListening = true;

  constructor(link: Link<Message, Message>, parts: SearchParts, tree: Tree, packer: Packer) {
    const literalCount = 2 * parts.problem.columnCount;
    this.link = link;
    this.parts = parts;
    this.tree = tree;
    this.packer = packer;
    this.knownBounds = lowerBoundsOf(parts.problem);
    this.knownSums = new Float64Array(literalCount);
    this.knownCounts = new Float64Array(literalCount);
  }

  private get isHelper(): boolean {
    return this.parts.solveState.helper === undefined;
  }

  get holdsNodes(): boolean {
    return this.status.openCount > 0 || this.unanswered !== undefined;
  }

  /** No node that it holds, or that is on its way there, has a lower bound. */
  get lowestBound(): number {
    return Math.min(this.status.lowestBound, this.unanswered?.nodes[0].bound ?? Infinity);
  }

  /** Call when the tree has been planted anew, or has no more use for any of its nodes. */
  forgetNodes(): void {
    this.status = NO_NODES;
    this.unanswered = undefined;
  }

  tellSolution(): void {
    const { solveState, gate, run } = this.parts;
    const { incumbent: point, objective, source } = solveState;
    if (point === undefined || objective >= this.knownObjective) return;
    this.knownObjective = objective;
    run.work += point.length;
    this.link.send({ kind: "solution", point, objective, source, reduced: gate.incumbent! });
  }

  tellNews(): void {
    const { parts, tree, nogoods, events } = this;
    const { solveState, domain, openNodes, relaxation } = parts;
    this.tellSolution();
    const offer = this.makeOffer();
    const { bound, step, nodesMade } = solveState;
    const { prunedBound, unresolvedBound, bytes } = openNodes;
    this.link.send({
      kind: "news",
      ...this.changesByLiteral(),
      ...{ nogoods, events, step, bound, prunedBound, unresolvedBound, nodesMade },
      isGloballyEmpty: domain.isGloballyEmpty,
      cuts: relaxation.cutCount,
      tree: {
        serial: tree.serial,
        offer,
        offerTaken: this.offerTaken,
        openCount: openNodes.size,
        lowestBound: openNodes.lowest?.bound ?? Infinity,
        bytes,
        solvedCount: tree.solvedCount,
        closedShare: tree.closedShare,
      },
    });
    this.nogoods = [];
    this.events = [];
  }

  /** Takes in the messages that are due. The nogoods and the roots among them are for the caller to use too. */
  *listen(): Task<{ nogoods: Nogood[]; roots: RootMessage[] }> {
    const nogoods: Nogood[] = [];
    const roots: RootMessage[] = [];
    const messages = yield* this.link.collect();
    for (const message of messages) {
      if (message.kind === "solution") this.takeSolution(message);
      else if (message.kind === "root") roots.push({ ...message, basis: this.packer.withKnownRows(message.basis) });
      else {
        this.takeNews(message);
        for (const nogood of message.nogoods) nogoods.push(nogood);
      }
    }
    this.takeBackExpired();
    return { nogoods, roots };
  }

  private takeSolution({ point, objective, reduced, source }: SolutionMessage): void {
    this.knownObjective = Math.min(this.knownObjective, objective);
    this.parts.gate.adopt(point, objective, reduced, source);
  }

  private takeNews(news: News): void {
    const { solveState, domain, openNodes, pseudocosts, run } = this.parts;
    const { bounds, gains } = news;
    solveState.useStep(news.step);
    openNodes.recordElsewhere(news.prunedBound, news.unresolvedBound);
    for (let k = 0; k < bounds.length; k += 2) {
      this.knownBounds[bounds[k]] = Math.max(this.knownBounds[bounds[k]], bounds[k + 1]);
      domain.raiseGlobally(bounds[k], bounds[k + 1]);
    }
    for (let k = 0; k < gains.length; k += 3) {
      const { sum, count } = pseudocosts.gains;
      const literal = gains[k];
      // What it doesn't know yet stays the same.
      const [ownSum, ownCount] = [sum[literal] - this.knownSums[literal], count[literal] - this.knownCounts[literal]];
      pseudocosts.gains.add(literal, gains[k + 1], gains[k + 2]);
      this.knownSums[literal] = sum[literal] - ownSum;
      this.knownCounts[literal] = count[literal] - ownCount;
    }
    for (const { literals, lowerBounds, glue } of news.nogoods) domain.nogoods.add(literals, lowerBounds, glue);
    domain.isGloballyEmpty ||= news.isGloballyEmpty;
    if (news.bound > solveState.bound) openNodes.publishOutsideBound(news.bound);
    solveState.nodesMade = Math.max(solveState.nodesMade, news.nodesMade);
    solveState.cuts += news.cuts - this.cuts;
    this.cuts = news.cuts;
    const globalBound = inSense(solveState.problem.sense, solveState.bound);
    for (const event of news.events) run.trace?.({ ...event, globalBound });
    if (news.tree.serial > this.tree.serial) {
      this.tree.clear(news.tree.serial);
      this.forgetNodes();
    }
    if (news.tree.serial === this.tree.serial) this.takeTree(news.tree);
  }

  private takeTree({ offer, ...status }: TreeNews): void {
    if (status.offerTaken === this.offersMade) this.unanswered = undefined;
    this.isListening = true;
    this.parts.solveState.nodes += status.solvedCount - this.status.solvedCount;
    this.status = status;
    if (offer === undefined || this.link.clock.now > offer.expiresAt) return;
    this.offerTaken = offer.number;
    this.tree.adopt(this.packer.unpack(offer.parcel));
  }

  private changesByLiteral(): Pick<News, "bounds" | "gains"> {
    const { knownBounds, knownSums, knownCounts } = this;
    const { integers, domain, pseudocosts, run } = this.parts;
    const { globalLowerBound } = domain;
    const { sum, count } = pseudocosts.gains;
    const bounds: number[] = [];
    const gains: number[] = [];
    for (let k = 0; k < integers.length; k++) {
      for (let literal = negative(integers[k]); literal <= positive(integers[k]); literal++) {
        if (globalLowerBound[literal] > knownBounds[literal])
          bounds.push(literal, (knownBounds[literal] = globalLowerBound[literal]));
        if (count[literal] === knownCounts[literal]) continue;
        gains.push(literal, Math.max(0, sum[literal] - knownSums[literal]), count[literal] - knownCounts[literal]);
        knownSums[literal] = sum[literal];
        knownCounts[literal] = count[literal];
      }
    }
    run.work += 3 * integers.length;
    return { bounds, gains };
  }

  /** Takes nodes out of the queue for a partner that is short of them, or that has only worse ones. */
  private makeOffer(): Offer | undefined {
    const { openNodes, workDone } = this.parts;
    const { openCount, lowestBound } = this.status;
    if (this.unanswered !== undefined || !this.isListening) return undefined;
    // The lead passes nodes on, so it needs as many as all its helpers.
    const supplied = this.parts.solveState.helper?.helpers ?? 1;
    const isShort = openCount < FEW_NODES * supplied;
    // A node without a bound may be unbounded, which only the lead can settle.
    const lowest = openNodes.nearLowest(CANDIDATES * (isShort ? supplied : 1)).filter(({ bound }) => bound > -Infinity);
    const candidates = isShort ? lowest : lowest.filter(({ bound }) => bound < lowestBound);
    if (!isShort && candidates.length < MANY_BETTER) return undefined;
    const most = isShort ? (openNodes.size - openCount + (this.isHelper ? -1 : 1)) >> 1 : Infinity;
    const nodes = candidates.filter((_, rank) => rank % 2 === 0).slice(0, Math.max(0, most));
    if (nodes.length === 0) return undefined;
    for (const node of nodes) openNodes.remove(node);
    const patience = this.roundTrip + (NODES_TO_ANSWER * workDone()) / (this.tree.solvedCount + NODES_PER_ROOT);
    const expiresAt = this.isHelper ? this.link.clock.now + patience : Infinity;
    this.unanswered = { nodes, expiresAt };
    return { number: ++this.offersMade, parcel: this.packer.pack(nodes), expiresAt };
  }

  /** Should the helper have taken them after all, both threads search these nodes, which costs only time. */
  private takeBackExpired(): void {
    const { unanswered } = this;
    if (unanswered === undefined || this.link.clock.now < unanswered.expiresAt + this.roundTrip) return;
    this.tree.adopt(unanswered.nodes);
    this.unanswered = undefined;
    this.isListening = false;
  }

  private get roundTrip(): number {
    return 2 * this.link.lag;
  }
}
