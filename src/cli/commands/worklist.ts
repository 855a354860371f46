// clearcut worklist: the transfers that make a design's pools, as a robot reads them.
import { NON_NEGATIVE, oneOf, OptionError } from "../../model/index.js";
import {
  FILL_ORDERS,
  type LayoutOptions,
  layOutPlates,
  makeWorklist,
  PLATE_SIZES,
  type PlateSize,
  ROBOTS,
  VOLUME,
  writeWellMap,
} from "../../pooling/lab/index.js";
import { defineCommand } from "../command.js";
import { choiceFlag, type Flag, listFlag, numberFlag, textFlag } from "../flags.js";
import { checkOutputs, DESIGN_ARGUMENT, LAYOUT_FLAG, readDesignFile, savePlateMap, SHEET_FLAG } from "../lab-files.js";
import { writeFileWhole } from "../output.js";

export const command = defineCommand({
  description:
    "Writes the transfers that make the pools, and refuses to draw more than a sample holds. " +
    "Without --out the worklist goes to standard output. Volumes are in microlitres.",
  arguments: [DESIGN_ARGUMENT],
  flags: {
    robot: choiceFlag(ROBOTS, "The layout of the file"),
    volume: numberFlag("MICROLITRES", "Of each transfer; default 10, and 0.5 for the Echo", VOLUME),
    sampleVolume: numberFlag("MICROLITRES", "What a sample holds, where its sheet didn't say", VOLUME),
    reserve: numberFlag("MICROLITRES", "What must stay in each sample: dead volume and a retest", NON_NEGATIVE),
    poolCapacity: numberFlag("MICROLITRES", "What a pool's well holds", VOLUME),
    out: textFlag("FILE", "Save the worklist"),
    plateMap: textFlag("FILE", "Save a printable map of this layout, as .html or .svg"),
    wellsOut: textFlag("FILE", "Save the well of each pool and control, for decode --wells"),
    fillOrder: choiceFlag(FILL_ORDERS, "A1, B1, ... or A1, A2, ...; default columns"),
    plateSize: plateSizeFlag("Wells on a sample plate; default the fewest that fit the sheet, or 96"),
    poolPlateSize: plateSizeFlag("Wells on a pool plate; default 96"),
    negativeControls: wellsFlag("Wells to keep free, as G12,H12 or none; default the last but one"),
    positiveControls: wellsFlag("Likewise; default the last"),
    plate: listFlag("NAME", "Only the transfers from this sample plate; may be repeated"),
    sampleLabware: textFlag("NAME", "The robot's name for the kind of sample plate"),
    poolLabware: textFlag("NAME", "The robot's name for the kind of pool plate"),
    sheet: SHEET_FLAG,
    layout: LAYOUT_FLAG,
  },
  examples: [
    "clearcut worklist design.json --robot opentrons --volume 20 --out transfers.csv --plate-map plates.html",
    "clearcut worklist design.json --robot tecan --sample-volume 200 --reserve 100 --out pools.gwl",
  ],
  async run([path], flags, host) {
    const { robot, out, plateMap, wellsOut, plate, sheet, layout, ...options } = flags;
    if (robot === undefined) throw new OptionError(`Name the robot with --robot: ${ROBOTS.join(", ")}.`);
    checkOutputs([out, plateMap, wellsOut], [path]);
    const design = await readDesignFile(path, { layout, sheet }, host);
    const { volume, sampleVolume, reserve, poolCapacity, sampleLabware, poolLabware } = options;
    const { fillOrder, plateSize, poolPlateSize, negativeControls, positiveControls } = options;
    const placing: LayoutOptions = { fillOrder, plateSize, poolPlateSize, negativeControls, positiveControls };
    const plates = plate.length > 0 ? plate : undefined;
    const pipetting = { robot, volume, sampleVolume, reserve, poolCapacity, sampleLabware, poolLabware, plates };
    const { text, transfers, drawn, notes } = makeWorklist(design, { ...placing, ...pipetting });

    const bytes = robot === "tecan" ? Buffer.from(text, "latin1") : Buffer.from(text);
    if (out !== undefined) writeFileWhole(out, bytes);
    if (plateMap !== undefined) savePlateMap(plateMap, design, placing);
    if (wellsOut !== undefined) writeFileWhole(wellsOut, writeWellMap(layOutPlates(design, placing)));
    const saved = [out, plateMap, wellsOut].filter((file) => file !== undefined);
    const report = [...notes, ...(saved.length > 0 ? [`Saved ${saved.join(", ")}.`] : [])];
    if (out === undefined && !host.json) for (const line of report) host.log(line);
    return {
      json: { robot, transfers, drawn, notes, worklist: text },
      text: out === undefined ? bytes : report.join("\n"),
    };
  },
});

function plateSizeFlag(help: string): Flag<PlateSize | undefined> {
  return numberFlag(PLATE_SIZES.join("|"), help, oneOf(...PLATE_SIZES)) as Flag<PlateSize | undefined>;
}

function wellsFlag(help: string): Flag<string[] | undefined> {
  const flag = textFlag("WELLS", help);
  const read = (texts: readonly string[], name: string): string[] | undefined => {
    const text = flag.read(texts, name);
    return text?.toLowerCase() === "none" ? [] : text?.split(/[\s,;]+/);
  };
  return { ...flag, read };
}
