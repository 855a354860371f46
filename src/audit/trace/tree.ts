// Draws the search tree of a trace. A trace with restarts or several searches gives a forest.
import { checkOptions, COUNT, type NodeEvent, type TraceEvent } from "../../model/index.js";
import { drawing, element, escaped, FAINT, label, legend, shortNumber } from "./svg.js";

export interface TreeOptions {
  /** How many nodes to draw, in the order they were searched. Default: 1000. */
  readonly maxNodes?: number | undefined;
}

interface TreeNode {
  readonly event: NodeEvent;
  readonly parent: TreeNode | undefined;
  readonly order: number;
  readonly level: number;
  /** The leaves below it, and the first of their slots from the left. */
  leaves: number;
  slot: number;
}

/** Colours that stay apart for colour-blind readers. */
const COLOURS: Readonly<Record<NodeEvent["outcome"], string>> = {
  branched: "#56b4e9",
  pruned: "#8c8c8c",
  infeasible: "#d55e00",
  integral: "#009e73",
};
const MARGIN = 20;
const HEADER = 70;
const LEAST_WIDTH = 480;
/** Trees with no more leaves than this have room for their branching decisions. */
const LABELLED_LEAVES = 16;

/** The search tree in Graphviz's DOT language, with each node's bound and each edge's decision. */
export function renderTreeDot(events: Iterable<TraceEvent>, options: TreeOptions = {}): string {
  const { nodes, caption } = collectNodes("renderTreeDot", events, options);
  const lines = nodes.flatMap(({ event, parent, order }) => [
    `n${order} [label=${quoted(...describeNode(event))}, fillcolor="${colourOf(event.outcome)}"];`,
    ...(parent === undefined ? [] : [`n${parent.order} -> n${order} [label=${quoted(event.branch ?? "")}];`]),
  ]);
  const body = [`label=${quoted(caption)};`, "node [shape=box, style=filled];", ...lines];
  return `digraph search {\n${body.map((line) => `  ${line}\n`).join("")}}\n`;
}

/** The search tree as an SVG image. Shapes and colours give the outcomes, and pointing at a node shows its details. */
export function renderTreeSvg(events: Iterable<TraceEvent>, options: TreeOptions = {}): string {
  const { nodes, caption } = collectNodes("renderTreeSvg", events, options);
  const leaves = assignSlots(nodes);
  const labelled = leaves <= LABELLED_LEAVES;
  const width = Math.max(LEAST_WIDTH, 2 * MARGIN + leaves * (labelled ? 80 : 10));
  const levelHeight = labelled ? 50 : 24;
  const x = (node: TreeNode): number => MARGIN + ((node.slot + node.leaves / 2) * (width - 2 * MARGIN)) / leaves;
  const y = (node: TreeNode): number => HEADER + node.level * levelHeight;

  const edges: string[] = [];
  const marks: string[] = [];
  let bottom = HEADER;
  for (const node of nodes) {
    const { event, parent } = node;
    const details = element("title", {}, escaped([...describeNode(event), event.branch ?? "root"].join(", ")));
    const mark = symbol(event.outcome, x(node), y(node), labelled ? 7 : 4);
    marks.push(element("g", { "data-order": node.order }, details + mark));
    bottom = Math.max(bottom, y(node));
    if (parent === undefined) continue;
    edges.push(element("line", { x1: x(parent), y1: y(parent), x2: x(node), y2: y(node), stroke: FAINT }));
    if (labelled) marks.push(label(x(node), y(node) - 12, shortened(event.branch ?? ""), "middle"));
  }
  const symbols = Object.keys(COLOURS).map((outcome) => [
    outcome,
    (cx: number, cy: number) => symbol(outcome, cx, cy, 5),
  ]);
  const header = [label(MARGIN, 22, caption), ...legend(MARGIN, 44, Object.fromEntries(symbols))];
  return drawing(caption, width, bottom + MARGIN, [...header, ...edges, ...marks]);
}

/** Parents come before their children. An id that is used again, as after a restart, means its latest node. */
function collectNodes(
  caller: string,
  events: Iterable<TraceEvent>,
  options: TreeOptions,
): { nodes: TreeNode[]; caption: string } {
  checkOptions(caller, options, { maxNodes: COUNT });
  const { maxNodes = 1000 } = options;
  const nodes: TreeNode[] = [];
  const byId = new Map<number | null, TreeNode>();
  let total = 0;
  for (const event of events) {
    if (event.type !== "node" || ++total > maxNodes) continue;
    const parent = byId.get(event.parent);
    const node = { event, parent, order: nodes.length, level: parent ? parent.level + 1 : 0, leaves: 0, slot: 0 };
    byId.set(event.id, node);
    nodes.push(node);
  }
  const shown = total > nodes.length ? `the first ${nodes.length} of ` : "";
  return { nodes, caption: `Search tree: ${shown}${total} ${total === 1 ? "node" : "nodes"}` };
}

/** Gives each leaf a slot of its own, below its ancestors, and returns the number of leaves. */
function assignSlots(nodes: readonly TreeNode[]): number {
  for (let order = nodes.length - 1; order >= 0; order--) {
    const node = nodes[order];
    node.leaves ||= 1;
    if (node.parent !== undefined) node.parent.leaves += node.leaves;
  }
  const nextSlot = new Map<TreeNode | undefined, number>();
  for (const node of nodes) {
    node.slot = nextSlot.get(node.parent) ?? node.parent?.slot ?? 0;
    nextSlot.set(node.parent, node.slot + node.leaves);
  }
  return nextSlot.get(undefined) ?? 0;
}

function describeNode({ id, outcome, bound }: NodeEvent): string[] {
  return [`node ${id}`, outcome, ...(bound === null ? [] : [`bound ${shortNumber(bound)}`])];
}

function colourOf(outcome: string): string {
  return Object.hasOwn(COLOURS, outcome) ? COLOURS[outcome as NodeEvent["outcome"]] : FAINT;
}

/** Each outcome has a shape as well as a colour. */
function symbol(outcome: string, cx: number, cy: number, r: number): string {
  const fill = colourOf(outcome);
  if (outcome === "integral") return element("rect", { x: cx - r, y: cy - r, width: 2 * r, height: 2 * r, fill });
  if (outcome === "infeasible")
    return element("path", { d: `M${Math.round(cx)} ${cy - r}l${r} ${2 * r}h${-2 * r}z`, fill });
  return element("circle", {
    cx,
    cy,
    r,
    fill: outcome === "pruned" ? "#ffffff" : fill,
    stroke: fill,
    "stroke-width": 1.5,
  });
}

/** The end of a decision says the most. */
function shortened(text: string): string {
  return text.length > 13 ? `…${text.slice(-12)}` : text;
}

/** Graphviz reads backslash escapes and HTML entities inside a quoted label. */
function quoted(...lines: string[]): string {
  const safe = lines.map((line) =>
    line
      .replace(/\p{Cc}/gu, " ")
      .replace(/["\\]/g, "\\$&")
      .replaceAll("&", "&amp;"),
  );
  return `"${safe.join("\\n")}"`;
}
