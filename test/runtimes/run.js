// Installs the package as users do, and runs it on every engine: node test/runtimes/run.js [PART...]
// It needs `npm ci` in the repository first, and installs the rest itself. A part is a module whose default export takes
// { root, scratch, installed, browser } and throws if something is wrong.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "./lib/chromium.js";
import { installPacked } from "./lib/packing.js";
import { installTools, ROOT } from "./lib/tools.js";

const PARTS = {
  installs: { usesBrowser: false },
  manual: { usesBrowser: false },
  size: { usesBrowser: false },
  engines: { usesBrowser: false },
  chromium: { usesBrowser: true },
  workers: { usesBrowser: true },
  page: { usesBrowser: true },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS);
if (!chosen.every((name) => Object.hasOwn(PARTS, name))) {
  console.error(`The parts are ${Object.keys(PARTS).join(", ")}. Name some of them, or none to run all.`);
  process.exit(2);
}

installTools();
const scratch = mkdtempSync(join(tmpdir(), "clearcut-runtimes-"));
let browser;
try {
  const installed = installPacked(scratch);
  for (const name of chosen) {
    const start = performance.now();
    try {
      if (PARTS[name].usesBrowser) browser ??= await launchChromium();
      const { default: part } = await import(`./${name}.js`);
      await part({ root: ROOT, scratch, installed, browser });
      console.log(`ok    ${name} (${((performance.now() - start) / 1000).toFixed(1)} s)`);
    } catch (error) {
      console.log(`FAIL  ${name}: ${error.stack}`);
      process.exitCode = 1;
    }
  }
} finally {
  await browser?.close();
  rmSync(scratch, { recursive: true, force: true });
}
