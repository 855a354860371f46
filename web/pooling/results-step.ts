// Steps 3 and 4: the results of pools and retests go in, and each sample's status comes out.
import { InputError } from "../../src/model/index.js";
import type { Design } from "../../src/pooling/index.js";
import {
  type AssayOptions,
  decodePools,
  type Decoding,
  decodingWarnings,
  explainResult,
  type PlateLayout,
  platesOf,
  readPoolResults,
  readRetests,
  readWellMap,
  type SampleResult,
  type WellContent,
  writeResultsCsv,
} from "../../src/pooling/lab/index.js";
import { byId, type Child, element, figures, fill, listIn, numberIn, table, textIn } from "../dom.js";
import { download, FileField, tableIn } from "../files.js";
import { showNotes } from "../messages.js";
import { PlateView } from "./plate.js";
import { MARKS, readingChoice } from "./reading-choice.js";
import { Stage } from "./stage.js";

export class ResultsStep {
  isUnsaved = false;
  private design: Design | undefined;
  private layout!: PlateLayout;
  private hasSeveralPlates = false;
  private readonly plate = new PlateView(byId("status-plate"));
  private readonly wellsField = new FileField("wells-file", () => void this.pools.reread());
  private readonly pools: Stage = new Stage(
    "results",
    async (source) => readPoolResults(source, this.design!, { ...assayOptions(), wells: await this.wells() }),
    () => this.render(),
    () => textIn("results-sheet"),
  );
  private readonly retests: Stage = new Stage(
    "retests",
    (source) => readRetests(source, this.design!, assayOptions()),
    () => this.render(),
  );

  constructor() {
    const form = byId("assay-form");
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("change", () => {
      byId("wells-drop").hidden = textIn("wells") !== "file";
      for (const stage of [this.pools, this.retests]) void stage.reread();
    });
    byId("confirm").addEventListener("change", () => this.render());
    byId("rest-negative").addEventListener("click", () => this.pools.enter(this.unreadPools(), "negative"));
    byId("clear-results").addEventListener(
      "click",
      () => this.hasReadings && confirm("Clear every result?") && this.clear(),
    );
    byId("print").addEventListener("click", () => print());
    byId("save-results").addEventListener("click", () => {
      download("results.csv", writeResultsCsv(this.design!, this.decode(true)));
      this.isUnsaved = false;
    });
  }

  get hasReadings(): boolean {
    return this.pools.readings.size + this.retests.readings.size > 0;
  }

  /** A new design clears the readings. A new layout keeps them, but may move the wells that they are matched by. */
  show(design: Design, layout: PlateLayout): void {
    const isNew = design !== this.design;
    this.design = design;
    this.layout = layout;
    this.hasSeveralPlates = platesOf(layout.samples).length > 1;
    if (isNew) this.clear();
    else void this.pools.reread();
  }

  private clear(): void {
    this.pools.clear();
    this.retests.clear();
    this.render();
  }

  private async wells(): Promise<readonly WellContent[] | undefined> {
    if (textIn("wells") === "name") return undefined;
    if (textIn("wells") === "layout") return [...this.layout.pools, ...this.layout.controls];
    const { file } = this.wellsField;
    if (file === undefined) throw new Error("Choose the table that gives each pool's well.");
    try {
      return readWellMap(await tableIn(file), this.design!);
    } catch (error) {
      if (error instanceof InputError) error.file = file.name;
      throw error;
    }
  }

  private unreadPools(): string[] {
    const { readings } = this.pools;
    return this.design!.pools.map(({ id }) => id).filter((id) => !readings.has(id));
  }

  private decode(withRetests: boolean): Decoding {
    const confirmPositives = byId<HTMLInputElement>("confirm").checked;
    const retests = withRetests ? this.retests.readings : undefined;
    return decodePools(this.design!, this.pools.readings, { retests, confirmPositives });
  }

  /** A printed report has no form, and must still say how its readings came about. */
  private sourceOfReadings(): string {
    const { ctCutoff, targets, control, controlCutoff } = assayOptions();
    const facts = {
      "Results file": this.pools.fileName,
      "Retests file": this.retests.fileName,
      "Ct cut-off": ctCutoff,
      Targets: targets?.join(", "),
      "Internal control": control,
      "Its cut-off": controlCutoff,
    };
    return Object.entries(facts)
      .flatMap(([label, value]) => (value ? `${label}: ${value}.` : []))
      .join(" ");
  }

  private render(): void {
    const { pools } = this.design!;
    const { readings } = this.pools;
    const choices = pools.map(({ id }, at) => {
      const choice = readingChoice(`pool-${at}`, id, readings.get(id), (reading) => this.pools.enter([id], reading));
      return element("div", {}, [element("b", {}, [id]), choice]);
    });
    fill(byId("pool-choices"), choices);
    // A pool that a file leaves out may have failed, so one click must not make it negative.
    byId("rest-negative").hidden = this.pools.fileName !== undefined;
    byId("results-source").textContent = this.sourceOfReadings();
    this.isUnsaved = this.hasReadings;
    const isStarted = this.hasReadings || pools.length === 0;
    byId("status-waiting").hidden = isStarted;
    byId("status").hidden = !isStarted;
    if (isStarted) this.renderStatus(this.decode(true));
  }

  private renderStatus(decoding: Decoding): void {
    const { samples, positive, negative, retest } = decoding;
    const headline = figures([
      [`${MARKS.positive} Positive`, positive.length, "positive"],
      [`${MARKS.negative} Negative`, negative.length, "negative"],
      [`${MARKS.retest} To retest`, retest.length, "retest"],
    ]);
    fill(byId("status-figures"), headline);
    const overruled = [...this.pools.overruled, ...this.retests.overruled];
    const byHand =
      overruled.length > 0 ? [`Entered by hand, against what the file says: ${overruled.join(", ")}.`] : [];
    showNotes("status-notes", [...byHand, ...decodingWarnings(decoding)]);
    this.plate.show(this.layout, (at) => {
      const { status } = samples[at];
      return { kind: status, mark: MARKS[status], description: `${status}: ${explainResult(samples[at])}` };
    });

    // A sample stays in the first table once its retest is in, so that a slip can be corrected.
    const stageOne = this.decode(false).samples;
    const { readings } = this.retests;
    const isOpen = (at: number): boolean =>
      [stageOne[at], samples[at]].some(({ status }) => status !== "negative") || readings.has(samples[at].id);
    const open = [...samples.keys()].filter(isOpen).map((at) => {
      const { id } = samples[at];
      const choice = readingChoice(`sample-${at}`, `Retest of ${id}`, readings.get(id), (reading) =>
        this.retests.enter([id], reading),
      );
      return this.cellsOf(samples[at], at, [choice]);
    });
    const cleared = [...samples.keys()].filter((at) => !isOpen(at)).map((at) => this.cellsOf(samples[at], at));
    const headings = ["Sample", "Well", "Status"];
    fill(byId("open-samples"), [
      open.length > 0 ? table([...headings, "Retest", "Why"], open) : "Every sample is negative.",
    ]);
    fill(byId("cleared-samples"), [table([...headings, "Why"], cleared)]);
    byId("cleared-count").textContent = String(cleared.length);
  }

  private cellsOf(result: SampleResult, at: number, controls: readonly Child[] = []): Child[] {
    const { plate, well } = this.layout.samples[at];
    const place = this.hasSeveralPlates ? `${plate}, ${well}` : well;
    return [
      result.id,
      place,
      element("span", { class: `badge ${result.status}` }, [result.status]),
      ...controls,
      explainResult(result),
    ];
  }
}

function assayOptions(): AssayOptions {
  return {
    ctCutoff: numberIn("ct-cutoff"),
    targets: listIn("target"),
    control: textIn("control"),
    controlCutoff: numberIn("control-cutoff"),
  };
}
