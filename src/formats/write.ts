// Writes a model as the text of a file.
import {
  CALLBACK,
  checkModel,
  checkOptions,
  describeValue,
  type Model,
  oneOf,
  OptionError,
  type Problem,
} from "../model/index.js";
import { type FileWarning, Warnings } from "./draft/index.js";
import { writeJson } from "./json/index.js";
import { writeLp } from "./lp/index.js";
import { writeMps } from "./mps/index.js";

export interface WriteOptions {
  /** `mps` is free MPS. All but `fixed-mps` keep every number exactly, and `json` keeps every name. */
  readonly format: "mps" | "fixed-mps" | "lp" | "json";
  /** Called if the format makes the writer rename, round or split something, or flatten a building block. */
  readonly onWarning?: ((warning: FileWarning) => void) | undefined;
}

const WRITERS: Readonly<Record<WriteOptions["format"], (problem: Problem, warnings: Warnings) => string>> = {
  mps: (problem, warnings) => writeMps(problem, "free", warnings),
  "fixed-mps": (problem, warnings) => writeMps(problem, "fixed", warnings),
  lp: writeLp,
  json: writeJson,
};

/** The text of a file that holds the model. */
export function writeModel(model: Model, options: WriteOptions): string {
  const formats = oneOf(...Object.keys(WRITERS));
  checkModel("writeModel", model);
  checkOptions("writeModel", options, { format: formats, onWarning: CALLBACK });
  if (options.format === undefined) throw new OptionError(`writeModel: give the "format", ${formats.expected}.`);
  const warnings = new Warnings();
  const problem = model.toProblem();
  const text = WRITERS[options.format](problem, warnings);
  for (const { name } of problem.definitions ?? []) {
    warnings.add(
      "block",
      undefined,
      () =>
        `The building block or soft constraint ${describeValue(name)} is written as plain rows for this objective and these bounds. ` +
        "The file has the same optimum, but may not after an edit. Edit the model, and then write it again.",
    );
  }
  warnings.report(options.onWarning);
  return text;
}
