// The file that each pipetting robot reads.
import { writeCsv } from "../../formats/table/index.js";
import { describeValue, ModelError, OptionError } from "../../model/index.js";
import { type Placement, type PlateLayout, platesOf } from "./plate-layout.js";
import { parseWell, type PlateSize, shapeOf } from "./wells.js";

export const ROBOTS = ["opentrons", "echo", "tecan", "csv"] as const;
export type Robot = (typeof ROBOTS)[number];

/** From a sample's well to a pool's. */
export interface Transfer {
  readonly from: Placement;
  readonly to: Placement;
  /** Microlitres. */
  readonly volume: number;
}

interface Job {
  readonly transfers: readonly Transfer[];
  readonly layout: PlateLayout;
  readonly sampleLabware: string | undefined;
  readonly poolLabware: string | undefined;
}

interface RobotFile {
  readonly text: string;
  readonly notes: readonly string[];
}

/** An OT-2 has eleven slots, and at least one holds tips. */
const OPENTRONS_PLATE_SLOTS = 10;
const OPENTRONS_LABWARE: Partial<Record<PlateSize, string>> = {
  96: "nest_96_wellplate_2ml_deep",
  384: "corning_384_wellplate_112ul_flat",
};
const ASPIRATION_HEIGHT_MM = 1;
const ECHO_DROPLET_NANOLITRES = 2.5;
const ECHO_PLATE_TYPE = "384PP_AQ_BP";
/** Up to 32 printable Latin-1 characters other than the separator. */
const TECAN_NAME = /^[ -:<-~\u00a0-\u00ff]{0,32}$/;

export function writeRobotFile(robot: Robot, job: Job): RobotFile {
  return { opentrons: writeOpentrons, echo: writeEcho, tecan: writeTecan, csv: writePlain }[robot](job);
}

function writeOpentrons({ transfers, layout, sampleLabware, poolLabware }: Job): RobotFile {
  const plates = platesOf([...transfers.map(({ from }) => from), ...transfers.map(({ to }) => to)]);
  if (plates.length > OPENTRONS_PLATE_SLOTS) {
    throw new ModelError(
      `The transfers need ${plates.length} plates, and the deck has room for ${OPENTRONS_PLATE_SLOTS}. ` +
        'Write a worklist for a few sample plates at a time, as in --plate "Samples 1" --plate "Samples 2".',
    );
  }
  const source = sampleLabware ?? OPENTRONS_LABWARE[layout.plateSize];
  const destination = poolLabware ?? OPENTRONS_LABWARE[layout.poolPlateSize];
  if (source === undefined || destination === undefined) {
    throw new OptionError("Name the labware of a 1536-well plate with --sample-labware or --pool-labware.");
  }
  const slotOf = ({ plate }: Pick<Placement, "plate">): number => plates.indexOf(plate) + 1;
  const text = writeCsv([
    [
      "Source Labware",
      "Source Slot",
      "Source Well",
      "Source Aspiration Height Above Bottom (in mm)",
      "Dest Labware",
      "Dest Slot",
      "Dest Well",
      "Volume (in ul)",
    ],
    ...transfers.map(({ from, to, volume }) => [
      source,
      slotOf(from),
      from.well,
      ASPIRATION_HEIGHT_MM,
      destination,
      slotOf(to),
      to.well,
      volume,
    ]),
  ]);
  const deck = plates.map((plate) => `"${plate}" in slot ${slotOf({ plate })}`).join(", ");
  return { text, notes: [`Deck: ${deck}. Samples are in ${source}, and pools in ${destination}.`] };
}

function writeEcho({ transfers, layout, sampleLabware = ECHO_PLATE_TYPE }: Job): RobotFile {
  const rows = transfers.map(({ from, to, volume }) => {
    const nanolitres = Number((1000 * volume).toPrecision(12));
    if (nanolitres % ECHO_DROPLET_NANOLITRES !== 0) {
      throw new OptionError(
        `An Echo moves droplets of ${ECHO_DROPLET_NANOLITRES} nl. Make --volume a multiple of 0.0025.`,
      );
    }
    return [from.plate, sampleLabware, from.well, to.plate, to.well, nanolitres];
  });
  const header = [
    "Source Plate Name",
    "Source Plate Type",
    "Source Well",
    "Destination Plate Name",
    "Destination Well",
    "Transfer Volume",
  ];
  const notes = [`The file's volumes are nanolitres, and its source plate type is ${sampleLabware}.`];
  if (layout.plateSize === 96)
    notes.push("An Echo draws from plates of 384 or 1536: keep each sample in the well of the same name.");
  return { text: writeCsv([header, ...rows]), notes };
}

/** Each transfer is an aspirate, a dispense and a wash, which with disposable tips is a new tip. */
function writeTecan({ transfers, layout, sampleLabware = "", poolLabware = "" }: Job): RobotFile {
  const step = (
    action: "A" | "D",
    { plate, well }: Placement,
    labware: string,
    size: PlateSize,
    volume: number,
  ): string => {
    const unfit = [plate, labware].find((name) => !TECAN_NAME.test(name) || /^[=+\-@]/.test(name));
    if (unfit !== undefined) {
      const rule = "up to 32 Latin-1 characters, with no semicolon, that start with a letter or digit";
      throw new ModelError(`A Tecan worklist can't hold the name ${describeValue(unfit)}. Use ${rule}.`);
    }
    const { row, column } = parseWell(well)!;
    return `${action};${plate};;${labware};${column * shapeOf(size).rows + row + 1};;${volume};;;;`;
  };
  const lines = transfers.flatMap(({ from, to, volume }) => [
    step("A", from, sampleLabware, layout.plateSize, volume),
    step("D", to, poolLabware, layout.poolPlateSize, volume),
    "W;",
  ]);
  const note = `Positions count down each column, so the sample plates must have ${layout.plateSize} wells. --plate-size says otherwise.`;
  return { text: lines.map((line) => `${line}\r\n`).join(""), notes: [note] };
}

function writePlain({ transfers }: Job): RobotFile {
  const rows = transfers.map(({ from, to, volume }) => [from.plate, from.well, to.plate, to.well, volume]);
  return { text: writeCsv([["Source", "SourceWell", "Dest", "DestWell", "Volume"], ...rows]), notes: [] };
}
