// The solver: a model goes in, and its solution, search and proof come out.
import { formatGap, formatNumber } from "../../src/model/index.js";
import { byId, figures, fill, numberIn, parseSvg, textIn } from "../dom.js";
import { FileField, textOf } from "../files.js";
import type { Update } from "../jobs/context.js";
import type { Solved } from "../jobs/solve.js";
import { JobRunner } from "../jobs/start.js";
import { checkFields, showError, showNotes } from "../messages.js";
import { EXAMPLES } from "./examples.js";
import { ProofView } from "./proof-view.js";
import { SolutionView } from "./solution-view.js";
import { TreeView } from "./tree-view.js";

const NOTES = "solve-notes";
/** A text area grows sluggish beyond this, so a longer model is solved straight from its file. */
const MOST_EDITED_CHARACTERS = 200_000;
const VERDICTS: Readonly<Record<Solved["status"], readonly [string, string]>> = {
  optimal: ["Optimal", "No solution is better, to within the gap."],
  infeasible: ["Infeasible", "No point meets every constraint."],
  unbounded: ["Unbounded", "The objective can improve without end."],
  limit: ["At limit", "The solve reached a limit before it had a verdict."],
  interrupted: ["Stopped", "The solve was stopped before it had a verdict."],
  "numerical-error": ["No verdict", "Rounding errors kept the answer from passing its check. Try rescaling the model."],
};

export function startSolver(): void {
  const editor = byId<HTMLTextAreaElement>("model-text");
  const runner = new JobRunner("solve");
  const [solution, tree, proof] = [new SolutionView(), new TreeView(), new ProofView()];
  const field = new FileField("model-file", () => void attempt(loadFile));
  const modelText = async (): Promise<string> => (editor.disabled && field.file ? textOf(field.file) : editor.value);

  async function attempt(action: () => Promise<void>): Promise<void> {
    showNotes(NOTES, []);
    try {
      await action();
    } catch (error) {
      showError(NOTES, error, field.file?.name);
    }
  }

  function edit(text: string): void {
    editor.disabled = text.length > MOST_EDITED_CHARACTERS;
    editor.value = editor.disabled ? "This model is too long to edit here. It is solved from its file." : text;
  }

  async function loadFile(): Promise<void> {
    if (field.file !== undefined || editor.disabled) edit("");
    if (field.file !== undefined) edit(await textOf(field.file));
  }

  async function solve(): Promise<void> {
    checkFields("solve-form");
    const text = await modelText();
    // Nothing of an earlier model may stay in view, even if this one can't be read.
    proof.reset();
    for (const id of ["solve-summary", "solution", "search", "proof"]) byId(id).hidden = true;
    const gap = numberIn("gap");
    const input = { text, timeLimit: numberIn("solve-seconds"), gap: gap === undefined ? undefined : gap / 100 };
    const describe = (update: Update): string => {
      showSummary("Solving", "", update);
      return `${update.openNodes} open nodes, ${update.seconds.toFixed(0)} s`;
    };
    const solved = await runner
      .run("solve", input, describe, numberIn("solve-threads"))
      .finally(() => (byId("solve-summary").hidden = true));
    showSummary(...VERDICTS[solved.status], solved);
    showNotes(NOTES, solved.warnings);
    solution.show(solved);
    tree.show(solved);
    proof.show(text, solved.answer, (correction) => {
      const corrected = { ...solved, ...correction };
      showSummary(...VERDICTS[corrected.status], corrected);
      solution.show(corrected);
    });
    byId("solve-heading").focus();
  }

  byId("example").addEventListener("change", () => {
    field.set(undefined);
    edit(EXAMPLES[textIn("example")!]);
  });
  byId("solve-form").addEventListener("submit", (event) => {
    event.preventDefault();
    void attempt(solve);
  });
  edit(EXAMPLES[textIn("example")!]);
}

function showSummary(status: string, sentence: string, state: Omit<Update, "openNodes">): void {
  const { objective, bound, gap, seconds, iterations, nodes, boundsPlot } = state;
  byId("solver-intro").hidden = true;
  byId("solve-summary").hidden = false;
  const headline = figures([
    ["Status", status, "lead"],
    ["Objective", formatNumber(objective, 8)],
    ["Bound", formatNumber(bound, 8)],
    ["Gap", formatGap(gap)],
  ]);
  fill(byId("solve-figures"), headline);
  byId("solve-sentence").textContent =
    `${sentence} Iterations: ${iterations}. Nodes: ${nodes}. Seconds: ${seconds.toFixed(2)}.`;
  fill(byId("bounds-plot"), boundsPlot === undefined ? [] : [parseSvg(boundsPlot)]);
}
