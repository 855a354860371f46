// How fast the readers are, and how their time and memory grow with the file: node bench/reading.js FOLDER
// Each figure is the best of three runs in a fresh process, from the file's bytes to the model.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gunzipSync } from "node:zlib";
import { readModel, writeModel } from "../dist/bundle/formats.js";
import { Model } from "../dist/bundle/index.js";
import { Random } from "../dist/model/index.js";

import { listProblems } from "./lib/corpus.js";
import { printTable } from "./lib/stats.js";

const FORMATS = ["mps", "lp", "json"];
const COLUMN_COUNTS = [20_000, 160_000];
const ENTRIES_PER_COLUMN = 8;
const RUNS = 3;

/** Runs in the child process, so that the peak memory is the reader's alone. */
function measure(paths) {
  const files = paths.map((path) => (path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path)));
  const memoryBefore = process.memoryUsage.rss();
  let peak;
  const times = Array.from({ length: RUNS }, () => {
    const start = performance.now();
    for (const file of files) readModel(new TextDecoder().decode(file));
    const seconds = (performance.now() - start) / 1000;
    peak ??= process.resourceUsage().maxRSS * 1024 - memoryBefore;
    return seconds;
  });
  const megabytes = files.reduce((sum, file) => sum + file.length, 0) / 1e6;
  return { megabytes, seconds: Math.min(...times), peak: peak / 1e6 };
}

/** Entries lie in random rows, which is the worst case for looking up names. */
function syntheticModel(columnCount) {
  const random = new Random(1);
  const rowCount = columnCount / 2;
  const size = ENTRIES_PER_COLUMN * columnCount;
  const numbers = (length) => Float64Array.from({ length }, () => (1 + random.below(99_999)) / 100);
  return Model.fromArrays({
    objective: numbers(columnCount),
    upper: numbers(columnCount),
    rowLower: numbers(rowCount),
    matrix: {
      rows: Int32Array.from({ length: size }, () => random.below(rowCount)),
      columns: Int32Array.from({ length: size }, (_, entry) => entry / ENTRIES_PER_COLUMN),
      values: numbers(size),
    },
  });
}

function row(label, paths) {
  const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), "--measure", ...paths]);
  const { megabytes, seconds, peak } = JSON.parse(output);
  return [label, megabytes.toFixed(1), seconds.toFixed(2), (megabytes / seconds).toFixed(0), peak.toFixed(0)];
}

function report(shared) {
  const folder = mkdtempSync(join(tmpdir(), "clearcut-reading-"));
  const corpus = ["netlib", "miplib3"].flatMap((name) => listProblems(shared, name)).map(({ path }) => path);
  const table = [["Files", "MB", "Seconds", "MB/s", "Peak MB"], row("Netlib and MIPLIB 3, mps", corpus)];
  try {
    const models = COLUMN_COUNTS.map(syntheticModel);
    for (const format of FORMATS) {
      models.forEach((model, k) => {
        const path = join(folder, `model.${format}`);
        writeFileSync(path, writeModel(model, { format }));
        table.push(row(`${COLUMN_COUNTS[k] * ENTRIES_PER_COLUMN} nonzeros, ${format}`, [path]));
      });
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  printTable(table);
}

const [first, ...paths] = process.argv.slice(2);
if (first === "--measure") console.log(JSON.stringify(measure(paths)));
else if (first === undefined) console.error("Name the folder that holds corpus/: node bench/reading.js FOLDER");
else report(first);
