// Solves in workers on Node, Deno, Bun and Chromium: from the installed package, and bundled by Vite and by esbuild with no
// configuration. Every result must equal Node's, to the last unit of work.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "./lib/packing.js";
import { onPage, STRICT_POLICY } from "./lib/chromium.js";
import { run, tool } from "./lib/tools.js";

const IMPORT = `import { runInWorkers } from "./workload/in-workers.js";`;
const PRINT = `${IMPORT} console.log(await runInWorkers());`;
const PAGE_SCRIPT = `${IMPORT} window.output = runInWorkers();`;
const PAGE = `<!doctype html><title>clearcut</title><script type="module" src="/page.js"></script>`;

export default async function ({ installed: { folder }, browser }) {
  writeFileSync(join(folder, "in-workers.js"), PRINT);
  const reference = JSON.parse(run(process.execPath, ["in-workers.js"], folder));
  const check = (runtime, output) => {
    assert.deepEqual(JSON.parse(output), reference, `${runtime} differs from Node`);
    console.log(`      ${runtime}: as in Node`);
  };
  checkAnswers(reference, [1, 2, 2, 2]);
  check(
    "Deno, with no permissions",
    run(tool("deno"), ["run", "--no-prompt", "--no-lock", "--cached-only", "in-workers.js"], folder),
  );
  check("Bun", run(tool("bun"), ["run", "--no-install", "in-workers.js"], folder));
  writeFileSync(join(folder, "bundled.js"), bundle(folder, PRINT));
  check("Node, from esbuild", run(process.execPath, ["bundled.js"], folder));

  const inChromium = (files, policy) => onPage(browser, files, policy, () => window.output);
  check("Chromium, strict policy, from Vite", await inChromium(builtByVite(folder), STRICT_POLICY));
  const site = new Map([
    ["/", PAGE],
    ["/page.js", bundle(folder, PAGE_SCRIPT)],
  ]);
  check("Chromium, from esbuild", await inChromium(site, `${STRICT_POLICY} blob:`));
  const withoutWorkers = JSON.parse(await inChromium(site, STRICT_POLICY));
  checkAnswers(withoutWorkers, [0, 0, 0, 0]);
  assert.match(withoutWorkers.answers.tree.warnings[0], /No worker could start/);
  console.log("      Chromium, strict policy, from esbuild: in the calling thread, with a warning");
  site.set("/clearcut-worker.js", bundle(folder, `import "clearcut/clearcut-worker.js";`));
  check("The same with the worker's script beside it", await inChromium(site, STRICT_POLICY));
}

function checkAnswers({ answers, stopped }, workers) {
  assert.deepEqual(
    Object.values(answers).map((answer) => answer.workers),
    workers,
  );
  for (const { found, known = found } of Object.values(answers))
    assert.ok(Math.abs(found - known) <= 1e-6 * Math.abs(known));
  assert.equal(stopped, "interrupted");
}

/** The files of the built site, by their paths. */
function builtByVite(folder) {
  const project = join(folder, "site");
  mkdirSync(project);
  writeFileSync(join(project, "index.html"), PAGE);
  writeFileSync(join(project, "page.js"), PAGE_SCRIPT.replace("./", "../"));
  run(tool("vite"), ["build"], project);
  const read = (path) => readFileSync(join(project, "dist", path));
  const assets = readdirSync(join(project, "dist/assets")).map((name) => [`/assets/${name}`, read(`assets/${name}`)]);
  return new Map([["/", read("index.html")], ...assets]);
}
