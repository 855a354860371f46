// Step 1: a design from the form, or from a file, with its guarantee.
import { describeEvaluation, describeResult, type Design, type Sample, type States } from "../../src/pooling/index.js";
import {
  type DesignFileOptions,
  numberedSamples,
  readDesign,
  readSampleSheet,
  readScenarios,
} from "../../src/pooling/lab/index.js";
import type { TableSource } from "../../src/formats/table/index.js";
import { byId, element, figures, fill, numberIn, textIn } from "../dom.js";
import { FileField, tableIn } from "../files.js";
import { JobRunner } from "../jobs/start.js";
import { checkFields, showError, showNotes } from "../messages.js";

const NOTES = "design-notes";

export function startDesignStep(
  mayReplace: () => boolean,
  onDesign: (design: Design, isOnDisk: boolean) => void,
): void {
  const runner = new JobRunner("design");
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

  async function readSamples(): Promise<Sample[]> {
    const count = byId<HTMLInputElement>("sample-count");
    count.disabled = sheetField.file !== undefined;
    if (sheetField.file === undefined) return numberedSamples(count.validity.valid ? count.valueAsNumber : 0);
    const idColumn = textIn("id-column");
    const { samples } = await read(sheetField, (source) => readSampleSheet(source, { idColumn }), textIn("sheet"));
    count.valueAsNumber = samples.length;
    return samples;
  }

  async function readStates(samples: readonly Sample[]): Promise<States> {
    const kind = textIn("states");
    if (kind === "count") return { maxPositives: numberIn("max-positives") };
    if (kind === "prevalence")
      return { prevalence: numberIn("prevalence")! / 100, confidence: numberIn("confidence")! / 100 };
    if (scenarioField.file === undefined) throw new Error("Choose a table of scenarios, with one on each row.");
    return { scenarios: (await read(scenarioField, (source) => readScenarios(source, samples))).scenarios };
  }

  async function makeDesign(): Promise<void> {
    checkFields("design-form");
    const samples = await readSamples();
    const [maxPools, maxPoolSize, maxSplits] = ["max-pools", "max-pool-size", "max-splits"].map(numberIn);
    const problem = { samples, ...(await readStates(samples)), maxPools, maxPoolSize, maxSplits };
    const result = await runner.run(
      "design",
      { problem, timeLimit: numberIn("design-seconds") },
      ({ objective, seconds }) =>
        `${objective === null ? "Searching" : `Best so far: ${objective} tests`}, ${seconds.toFixed(0)} s`,
    );
    if (!mayReplace()) return;
    designField.set(undefined);
    present(result.design, result.totalTests, describeResult(result));
  }

  /** The guarantee is worked out afresh, since the file may have been edited. */
  async function openDesign(): Promise<void> {
    if (designField.file === undefined) return;
    const layout = textIn("layout") as DesignFileOptions["layout"];
    const { design } = await read(designField, (source) => readDesign(source, { layout }), textIn("sheet"));
    if (design.guarantee === undefined) checkFields("design-form");
    const states = design.guarantee === undefined ? await readStates(design.samples) : {};
    const evaluation = await runner.run("evaluate", { design, states });
    if (mayReplace()) present(design, evaluation.totalTests, describeEvaluation(evaluation));
    else designField.set(undefined);
  }

  function present(design: Design, totalTests: number, sentences: readonly string[]): void {
    const saving = Math.round(100 - (100 * totalTests) / design.samples.length);
    const headline = figures([
      ["Tests at most", totalTests, "lead"],
      ["Samples", design.samples.length],
      ["Pools", design.pools.length],
      ["Saving, at least", saving > 0 ? `${saving}%` : "none"],
    ]);
    fill(byId("design-figures"), headline);
    fill(
      byId("design-sentences"),
      sentences.map((sentence) => element("li", {}, [sentence])),
    );
    onDesign(design, designField.file !== undefined);
  }

  byId("design-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt(makeDesign);
  });
  byId("file-options").addEventListener("change", () => void attempt(designField.file ? openDesign : readSamples));
  byId("states").addEventListener("change", showStateFields);
  showStateFields();
}

function showStateFields(): void {
  for (const fields of document.querySelectorAll<HTMLFieldSetElement>("[data-states]")) {
    fields.hidden = fields.disabled = fields.dataset.states !== textIn("states");
  }
}
