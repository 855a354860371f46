// clearcut decode: from pool results, and any retests, to a status for each sample.
import { countOf } from "../../model/index.js";
import {
  CT_CUTOFF,
  DECODING_CAVEAT,
  decodePools,
  type Decoding,
  decodingWarnings,
  explainResult,
  readPoolResults,
  readRetests,
  readWellMap,
  type RunReadings,
  writeResultsCsv,
} from "../../pooling/lab/index.js";
import { defineCommand } from "../command.js";
import { listFlag, numberFlag, switchFlag, textFlag } from "../flags.js";
import { checkOutputs, DESIGN_ARGUMENT, LAYOUT_FLAG, readDesignFile, readLabFile, SHEET_FLAG } from "../lab-files.js";
import { formatTable } from "../layout.js";
import { writeFileWhole } from "../output.js";

export const command = defineCommand({
  description:
    "Lists the positive samples, the negative ones and those to retest, each with the pools that justify it. " +
    `A pool that failed, is missing or is inconclusive never counts as negative. ${DECODING_CAVEAT}`,
  arguments: [
    DESIGN_ARGUMENT,
    { name: "RESULTS", help: "A table with the columns pool and result, or a QuantStudio or Bio-Rad CFX export" },
  ],
  flags: {
    ctCutoff: numberFlag("C", "The highest Ct that counts as positive; Ct values need it", CT_CUTOFF),
    target: listFlag("NAME", "A target that decides, by name or dye; may be repeated"),
    control: textFlag("NAME", "The internal control, which must amplify for a negative"),
    controlCutoff: numberFlag("C", "The highest Ct of the internal control; default --ct-cutoff", CT_CUTOFF),
    wells: textFlag("FILE", "A table with the columns pool and well, to match results by well"),
    retests: textFlag("FILE", "The second stage: the columns sample and result, or a qPCR export"),
    confirm: switchFlag("Send certified positives to a test of their own too"),
    out: textFlag("FILE", "Save each sample's status as CSV"),
    sheet: { ...SHEET_FLAG, help: "The sheet of RESULTS to read, if it is a workbook" },
    layout: LAYOUT_FLAG,
  },
  examples: [
    "clearcut decode design.json results.csv",
    "clearcut decode design.json export.txt --ct-cutoff 37 --target N1 --target N2 --control RNaseP",
    "clearcut decode design.json results.csv --retests retests.csv --out final.csv",
  ],
  async run([designPath, resultsPath], flags, host) {
    checkOutputs([flags.out], [designPath, resultsPath, flags.wells, flags.retests]);
    const { ctCutoff, target: targets, control, controlCutoff } = flags;
    const assay = { ctCutoff, targets, control, controlCutoff };
    const design = await readDesignFile(designPath, { layout: flags.layout }, host);
    const wells =
      flags.wells === undefined ? undefined : await readLabFile(flags.wells, (source) => readWellMap(source, design));
    const pools = await readLabFile(
      resultsPath,
      (source) => readPoolResults(source, design, { ...assay, wells }),
      flags.sheet,
    );
    const retests: RunReadings | undefined =
      flags.retests === undefined
        ? undefined
        : await readLabFile(flags.retests, (source) => readRetests(source, design, assay));

    const decoding = decodePools(design, pools.readings, {
      retests: retests?.readings,
      confirmPositives: flags.confirm,
    });
    if (flags.out !== undefined) writeFileWhole(flags.out, writeResultsCsv(design, decoding));
    const notes = [
      ...pools.notes,
      ...(retests?.notes ?? []).map((note) => `Retests: ${note}`),
      ...decodingWarnings(decoding),
    ];
    const failedControls = [...pools.failedControls, ...(retests?.failedControls ?? [])];
    return { json: { ...decoding, failedControls, notes }, text: report(decoding, notes) };
  },
});

function report(decoding: Decoding, notes: readonly string[]): string {
  const { positive, negative, retest, samples } = decoding;
  const section = (title: string, status: string): string[] => {
    const rows = samples
      .filter((sample) => sample.status === status)
      .map((sample) => ["", sample.id, explainResult(sample)]);
    return rows.length > 0 ? [`${title} (${rows.length})\n${formatTable(rows, 3)}`] : [];
  };
  const summary = `${countOf(samples.length, "sample")}: ${positive.length} positive, ${negative.length} negative, ${retest.length} to retest.`;
  // What calls for action comes last, where a terminal leaves it in view.
  return [
    ...section("Negative", "negative"),
    ...section("Positive", "positive"),
    ...section("Retest", "retest"),
    ...(notes.length > 0 ? [notes.join("\n")] : []),
    `${summary}\n${DECODING_CAVEAT}`,
  ].join("\n\n");
}
