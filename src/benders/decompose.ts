// Finds the two-stage problem within a plain one. Without the master's columns the rest falls into independent blocks,
// each of which becomes a scenario. Blocks with the same pattern share one stage and keep only their differences.
import { areEqual, connectedColumns, gather, INTEGER, ModelError, type Problem, SUM_ERROR } from "../model/index.js";
import { combinatorialColumns, Extractor } from "./extractor.js";
import type { Changes, Stage } from "./stage.js";
import type { Scenario, TwoStageProblem } from "./two-stage.js";

/** A block's costs are scaled so that the least is 1, unless the greatest would then pass this. */
const LARGEST_SCALED_COST = 1e6;

export interface Decomposition {
  readonly problem: TwoStageProblem;
  /** The plain problem's column for each entry of a two-stage point. */
  readonly columns: Int32Array;
}

interface Block {
  readonly columns: number[];
  readonly rows: number[];
}

/** Without `masterColumns`, the integer columns form the master. */
export function decompose(problem: Problem, masterColumns: readonly number[] | undefined): Decomposition {
  const isFirst = combinatorialColumns(problem);
  if (masterColumns) for (const column of masterColumns) isFirst[column] = 1;
  else problem.kind.forEach((kind, column) => (isFirst[column] |= kind & INTEGER));
  refuseEmptySide(isFirst, masterColumns !== undefined);

  const extractor = new Extractor(problem, isFirst);
  const { firstRows, blocks } = findBlocks(extractor, problem, isFirst);
  const stages = new Map<number, Stage[]>();
  const scenarios = blocks.map(({ columns, rows }, k): Scenario => {
    const own = extractor.stage(columns, rows);
    const probability = normaliseCosts(own);
    const stage = sharedStage(stages, own);
    return { name: String(k + 1), probability, stage, changes: differences(stage, own) };
  });
  const columns = new Int32Array(problem.columnCount);
  let size = 0;
  for (const part of [extractor.firstColumns, ...blocks.map((block) => block.columns)]) {
    columns.set(part, size);
    size += part.length;
  }
  return { problem: { first: extractor.firstStage(firstRows), scenarios, risk: "expected" }, columns };
}

function refuseEmptySide(isFirst: Uint8Array, isNamed: boolean): void {
  if (!isFirst.includes(1)) {
    const cause = isNamed ? "the list of its variables is empty" : "the model has no integer variables";
    throw new ModelError(
      `The Benders master would be empty: ${cause}. Name the master's variables, or solve without Benders.`,
    );
  }
  if (!isFirst.includes(0)) {
    const cause = isNamed ? "every variable is in the master" : "every variable is discrete, and so in the master";
    throw new ModelError(
      `No Benders subproblem would be left: ${cause}. Name fewer master variables, or solve without Benders.`,
    );
  }
}

/** The connected components of the second-stage columns, with their columns and rows in the problem's order. */
function findBlocks(
  extractor: Extractor,
  problem: Problem,
  isFirst: Uint8Array,
): { firstRows: number[]; blocks: Block[] } {
  const classes = connectedColumns(problem.columns, extractor.rows, isFirst);
  const blocks = classes.map((columns): Block => ({ columns: Array.from(columns.sort()), rows: [] }));
  const blockOf = new Int32Array(problem.columnCount);
  classes.forEach((columns, block) => columns.forEach((column) => (blockOf[column] = block)));
  const firstRows: number[] = [];
  for (let row = 0; row < problem.rowCount; row++) {
    const column = extractor.secondColumnOf(row);
    (column < 0 ? firstRows : blocks[blockOf[column]].rows).push(row);
  }
  return { firstRows, blocks };
}

/**
 * Divides a stage's costs by a weight, which it returns. An extensive form has a probability in every cost; taken out,
 * the scenarios have equal costs again, and an unlikely one is solved as accurately as the others.
 */
function normaliseCosts({ numbers, slots }: Stage): number {
  const cost = numbers.subarray(slots.cost, slots.lower);
  let [least, greatest] = [Infinity, 0];
  for (const value of cost) {
    if (value !== 0) least = Math.min(least, Math.abs(value));
    greatest = Math.max(greatest, Math.abs(value));
  }
  const weight = greatest === 0 ? 1 : Math.max(least, greatest / LARGEST_SCALED_COST);
  for (let column = 0; column < cost.length; column++) cost[column] /= weight;
  return weight;
}

/** The first stage seen with the same pattern. */
function sharedStage(known: Map<number, Stage[]>, stage: Stage): Stage {
  const parts = patternOf(stage);
  let hash = 0;
  for (const part of parts) for (let k = 0; k < part.length; k++) hash = (Math.imul(hash, 1_000_003) + part[k]) | 0;
  const alike = known.get(hash) ?? [];
  const match = alike.find((other) => patternOf(other).every((part, k) => areEqual(part, parts[k])));
  if (match === undefined) known.set(hash, [...alike, stage]);
  return match ?? stage;
}

function patternOf({ rowCount, kind, linked, pattern }: Stage): ArrayLike<number>[] {
  return [[rowCount], kind, linked, pattern.start, pattern.index];
}

function differences(stage: Stage, { numbers }: Stage): Changes {
  const slots: number[] = [];
  for (let slot = 0; slot < numbers.length; slot++) {
    const value = numbers[slot];
    if (value === stage.numbers[slot]) continue;
    const isCost = slot < stage.slots.lower;
    if (!isCost || Math.abs(value - stage.numbers[slot]) > SUM_ERROR * Math.abs(value)) slots.push(slot);
  }
  return { slots: Int32Array.from(slots), values: gather(numbers, slots) };
}
