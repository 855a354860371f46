// Reads the three files of an SMPS problem (Birge, Dempster, Gassmann, Gunn, King and Wallace 1987) into a two-stage
// model, with one scenario for each combination of the independent factors' outcomes.
import { type Edit, probabilityWarning, type ScenarioSet, TwoStageModel } from "../../benders/index.js";
import { CALLBACK, checkOptions, InputError, Model, OBJECT } from "../../model/index.js";
import type { FileWarning } from "../draft/index.js";
import { readMpsCore } from "../mps/index.js";
import { toText } from "../text/index.js";
import { CoreNames } from "./lines.js";
import { type Factor, type Outcome, StochFile } from "./stoch-file.js";
import { readTimeFile } from "./time-file.js";

/** Something for each of the `.cor`, `.tim` and `.sto` files. */
export interface SmpsParts<Part> {
  readonly core: Part;
  readonly time: Part;
  readonly stoch: Part;
}

export interface SmpsOptions {
  /** What errors and warnings call the files. Default: "core file", "time file" and "stochastic file". */
  readonly names?: SmpsParts<string> | undefined;
  readonly onWarning?: ((warning: FileWarning & { readonly file: string }) => void) | undefined;
}

const DEFAULT_NAMES: SmpsParts<string> = { core: "core file", time: "time file", stoch: "stochastic file" };

/** Reads a two-stage problem with discrete distributions. Throws an `InputError` that names the file and the line. */
export function readSmps(files: SmpsParts<string | Uint8Array>, options: SmpsOptions = {}): TwoStageModel {
  checkOptions("readSmps", options, { names: OBJECT, onWarning: CALLBACK });
  const { names = DEFAULT_NAMES, onWarning } = options;

  function read<Result>(part: keyof SmpsParts<string>, reader: (text: string) => Result): Result {
    try {
      const content = files?.[part];
      if (content === undefined)
        throw new InputError("The file is missing. Give its text or bytes in { core, time, stoch }.");
      return reader(toText(content));
    } catch (error) {
      if (error instanceof InputError) error.file ??= names[part];
      throw error;
    }
  }

  const core = read("core", (text) =>
    readMpsCore(text, { onWarning: (warning) => onWarning?.({ ...warning, file: names.core }) }),
  );
  const coreNames = new CoreNames(core);
  const periods = read("time", (text) => readTimeFile(text, coreNames));
  const model = Model.fromProblem(core.problem);
  const twoStage = new TwoStageModel(
    model,
    model.variables.filter(({ index }) => periods.isFirstColumn[index]),
  );
  periods.isFirstRow.forEach((isFirst, row) => isFirst || twoStage.set.secondRows.add(row));
  read("stoch", (text) => {
    const factors = new StochFile(text, coreNames, periods).read();
    refuseOverlaps(factors, twoStage.set);
    addCombinations(factors, twoStage.set);
    for (const { outcomes, subject, line } of factors) {
      const message = probabilityWarning(
        outcomes.map(({ probability }) => probability),
        subject,
      );
      if (message === undefined || onWarning === undefined) continue;
      onWarning({ message, line, file: names.stoch });
      twoStage.hasWarned = true;
    }
  });
  return twoStage;
}

function refuseOverlaps(factors: readonly Factor[], set: ScenarioSet): void {
  const owners = new Map<number, Factor>();
  for (const factor of factors) {
    for (const edit of factor.outcomes.flatMap(({ edits }) => edits)) {
      const owner = owners.get(set.keyOf(edit)) ?? factor;
      owners.set(set.keyOf(edit), owner);
      if (owner === factor) continue;
      const message = `One number is set both by ${owner.subject} and by ${factor.subject}, which are independent. Keep one of them.`;
      throw new InputError(message, { line: factor.line });
    }
  }
}

function addCombinations(factors: readonly Factor[], set: ScenarioSet): void {
  let count = 1;
  for (const { outcomes, line } of factors) {
    count *= outcomes.length;
    if (count <= set.capacity) continue;
    const total = factors.reduce((product, factor) => product * factor.outcomes.length, 1);
    const size = total < 1e15 ? String(total) : "more than 1e15";
    throw new InputError(
      `The file describes ${size} scenarios, and the limit is ${set.capacity}. List a sample of them under SCENARIOS.`,
      { line },
    );
  }
  const editsOf = withInheritance(factors, set);
  for (let scenario = 0; scenario < count; scenario++) {
    // The last factor changes fastest, like a digit.
    let stride = count;
    const chosen = factors.map(
      ({ outcomes }) => outcomes[Math.floor(scenario / (stride /= outcomes.length)) % outcomes.length],
    );
    const name = (chosen.length === 1 ? chosen[0].name : undefined) ?? String(scenario + 1);
    const probability = chosen.reduce((product, outcome) => product * outcome.probability, 1);
    set.add(
      name,
      probability,
      chosen.flatMap((outcome) => editsOf.get(outcome) ?? []),
    );
  }
}

/** Each outcome's edits together with those that it inherits. A parent comes before its children. */
function withInheritance(factors: readonly Factor[], set: ScenarioSet): Map<Outcome | undefined, readonly Edit[]> {
  const editsOf = new Map<Outcome | undefined, readonly Edit[]>();
  for (const outcome of factors.flatMap(({ outcomes }) => outcomes)) {
    const all = [...(editsOf.get(outcome.parent) ?? []), ...outcome.edits];
    editsOf.set(outcome, Array.from(new Map(all.map((edit) => [set.keyOf(edit), edit])).values()));
  }
  return editsOf;
}
