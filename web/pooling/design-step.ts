// Step 1: a design from the form, or from a file, with its guarantee.
import { formatNumber } from "../../src/model/index.js";
import {
  describeEvaluation,
  describeResult,
  type Design,
  type Given,
  percent,
  type PoolingProblem,
  problemOf,
  type RadiusChoice,
  type Sample,
  type Score,
  type States,
  statesFor,
} from "../../src/pooling/index.js";
import {
  type DesignFileOptions,
  numberedSamples,
  readDesign,
  readSampleSheet,
  readScenarios,
  type SampleSheet,
} from "../../src/pooling/lab/index.js";
import type { TableSource } from "../../src/formats/table/index.js";
import { byId, element, figures, fill, numberIn, textIn } from "../dom.js";
import { FileField, tableIn } from "../files.js";
import { JobRunner } from "../jobs/start.js";
import { checkFields, showError, showNotes } from "../messages.js";
import { ChoicesView } from "./choices-view.js";
import { readStates, startProblemForm } from "./problem-form.js";
import { sampleSheetOptions } from "./sheet-options.js";

const NOTES = "design-notes";

export function startDesignStep(
  mayReplace: () => boolean,
  onDesign: (design: Design, isOnDisk: boolean) => void,
): void {
  const runner = new JobRunner("design");
  const choices = new ChoicesView();
  const sheetField = new FileField("sample-sheet", () => void attempt(readSamples));
  const scenarioField = new FileField("scenarios", () => showNotes(NOTES, []));
  const designField = new FileField("saved-design", () => void attempt(openDesign));
  let notes: string[] = [];
  /** The file that is being read, for an error to name. */
  let fileName: string | undefined;

  async function attempt(action: () => Promise<unknown>): Promise<void> {
    notes = [];
    fileName = undefined;
    showNotes(NOTES, notes);
    try {
      await action();
    } catch (error) {
      showError(NOTES, error, fileName);
    }
  }

  async function read<Result extends { notes: string[] }>(
    field: FileField,
    reader: (source: TableSource) => Result,
    sheet?: string,
  ): Promise<Result> {
    fileName = field.file!.name;
    const result = reader(await tableIn(field.file!, sheet));
    fileName = undefined;
    notes.push(...result.notes);
    showNotes(NOTES, notes);
    return result;
  }

  async function readSamples(): Promise<Pick<SampleSheet, "samples" | "risks">> {
    const count = byId<HTMLInputElement>("sample-count");
    count.disabled = sheetField.file !== undefined;
    if (sheetField.file === undefined)
      return { samples: numberedSamples(count.validity.valid ? count.valueAsNumber : 0) };
    const sheet = await read(sheetField, (source) => readSampleSheet(source, sampleSheetOptions()), textIn("sheet"));
    count.valueAsNumber = sheet.samples.length;
    if (sheet.risks !== undefined && textIn("states") !== "risks") {
      showNotes(NOTES, [...notes, "The sheet has risks. To use them, set --states to “Each sample’s risk”."]);
    }
    return sheet;
  }

  async function readScenarioFile(samples: readonly Sample[]): Promise<States["scenarios"]> {
    if (scenarioField.file === undefined) throw new Error("Choose a table of scenarios, with one on each row.");
    return (await read(scenarioField, (source) => readScenarios(source, samples))).scenarios;
  }

  async function makeDesign(): Promise<void> {
    checkFields("design-form");
    const { samples, risks } = await readSamples();
    const [maxPools, maxPoolSize, maxSplits, tolerate] = ["max-pools", "max-pool-size", "max-splits", "tolerate"].map(
      numberIn,
    );
    const states = await readStates(risks, () => readScenarioFile(samples));
    const stated = { samples, ...states, maxPools, maxPoolSize, maxSplits, tolerate };
    const needsRadius = states.objective === "wasserstein" && states.radius === undefined;
    const radiusChoice = needsRadius ? await runner.run("radius", { problem: stated }) : undefined;
    const problem = { ...stated, radius: radiusChoice?.radius ?? states.radius };
    const result = await runner.run(
      "design",
      { problem, timeLimit: numberIn("design-seconds") },
      ({ objective, seconds }) =>
        `${objective === null ? "Searching" : `Best so far: ${formatNumber(objective, 4)} tests`}, ${seconds.toFixed(0)} s`,
      numberIn("design-threads"),
    );
    if (!mayReplace()) return;
    designField.set(undefined);
    await present(
      problem,
      { design: result.design, madeFor: result.objective, score: result },
      describeResult(result),
      radiusChoice,
    );
  }

  /** The guarantee is worked out afresh, since the file may have been edited. */
  async function openDesign(): Promise<void> {
    if (designField.file === undefined) return;
    const layout = textIn("layout") as DesignFileOptions["layout"];
    const { design } = await read(designField, (source) => readDesign(source, { layout }), textIn("sheet"));
    const isOurs = design.guarantee !== undefined;
    if (!isOurs) checkFields("design-form");
    const states = isOurs ? {} : await readStates(undefined, () => readScenarioFile(design.samples));
    const score = await runner.run("evaluate", { design, states });
    if (!mayReplace()) return designField.set(undefined);
    const given = { design, madeFor: isOurs ? score.objective : undefined, score };
    await present(problemOf(design, statesFor(design, states), score), given, describeEvaluation(score));
  }

  /** The design can be used at once. The comparison follows. */
  async function present(
    problem: PoolingProblem,
    given: Given,
    sentences: readonly string[],
    radiusChoice?: RadiusChoice,
  ): Promise<void> {
    const { design, score } = given;
    fill(byId("design-figures"), headlineOf(design, score));
    fill(
      byId("design-sentences"),
      sentences.map((sentence) => element("li", {}, [sentence])),
    );
    choices.hide();
    onDesign(design, designField.file !== undefined);
    if (score.expectedTests === undefined && score.objective !== "wasserstein") return;
    const comparison = await runner.run("compare", { problem, given });
    if (comparison !== undefined) choices.show(design, problem, comparison, radiusChoice);
  }

  byId("design-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt(makeDesign);
  });
  byId("file-options").addEventListener("change", () => void attempt(designField.file ? openDesign : readSamples));
  startProblemForm();
}

function headlineOf(
  { samples, pools }: Design,
  { objective, objectiveValue, quantileLevel = 1 }: Score,
): HTMLElement[] {
  const saving = Math.round(100 - (100 * objectiveValue) / samples.length);
  const [testsLabel, savingLabel] = {
    "worst-case": ["Tests at most", "Saving, at least"],
    expected: ["Tests on average", "Saving, on average"],
    quantile: [`Tests in ${percent(quantileLevel)} of runs`, "Saving in those runs"],
    wasserstein: ["Mean tests at most", "Mean saving, at least"],
  }[objective];
  return figures([
    [testsLabel, Number.isInteger(objectiveValue) ? objectiveValue : objectiveValue.toFixed(1), "lead"],
    ["Samples", samples.length],
    ["Pools", pools.length],
    [savingLabel, saving > 0 ? `${saving}%` : "none"],
  ]);
}
