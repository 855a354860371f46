// Uses the page as a person does: both flows, from a file on disk, offline, by mouse and keyboard.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import axe from "axe-core";
import { buildSync } from "esbuild";

const SCENES = { poolByHand, poolFromFiles, poolExample, poolForRisks, solveLinear, solveInteger, stopLongSolve };

export default async function ({ root, scratch, installed, browser }) {
  const command = join(installed.folder, "node_modules/clearcut/bin/clearcut.js");
  const clearcut = (...words) =>
    execFileSync(process.execPath, [command, ...words], { cwd: scratch, encoding: "utf8" });
  clearcut("page", "--out", "page.html");
  assert.equal(clearcut("page"), readFileSync(join(scratch, "page.html"), "utf8"));
  const address = pathToFileURL(join(scratch, "page.html")).href;

  for (const [name, scene] of Object.entries(SCENES)) {
    const context = await browser.newContext({ offline: true, viewport: { width: 1280, height: 800 } });
    context.setDefaultTimeout(120_000);
    const faults = [];
    context.on(
      "request",
      (request) =>
        /^(blob|data):/.test(request.url()) || request.url().startsWith(address) || faults.push(request.url()),
    );
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    try {
      await page.goto(address);
      await scene(page, { root, scratch, clearcut });
      await checkAccess(page);
      assert.deepEqual(faults, []);
      await checkPolicy(page);
    } catch (error) {
      throw new Error(`${name}: ${error.stack}\n${faults.join("\n")}`, { cause: error });
    } finally {
      await context.close();
    }
  }
}

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const waitForText = (page, selector, text) => page.locator(selector).filter({ hasText: text }).waitFor();
const figuresOf = (page, id) => page.locator(`#${id} dd`).allTextContents();
const rowsOf = (page, id) =>
  page
    .locator(`#${id} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
const choose = (page, id, name, content) =>
  page.setInputFiles(`#${id}`, { name, mimeType: "text/plain", buffer: Buffer.from(content) });

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, name)]);
  return readFileSync(await download.path(), "utf8");
}

async function drop(page, id, name, text) {
  const dataTransfer = await page.evaluateHandle(
    ([fileName, content]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], fileName));
      return transfer;
    },
    [name, text],
  );
  await page.dispatchEvent(`.drop:has(#${id})`, "drop", { dataTransfer });
}

/** The tests' own workbook builder, which is TypeScript. */
async function workbookOf(root, sheets) {
  const [{ text }] = buildSync({
    entryPoints: [join(root, "test/formats/table/workbook.ts")],
    write: false,
  }).outputFiles;
  return (await import(`data:text/javascript,${encodeURIComponent(text)}`)).workbook(sheets);
}

/** From a dropped sheet to the true state, clicking in what an accurate lab would find. */
async function poolByHand(page) {
  const ids = ["007", "=1+1", "<img src=x>", ...Array.from({ length: 21 }, (_, at) => `S${at}`)];
  const positives = ["007", "<img src=x>"];
  await drop(page, "sample-sheet", "sheet.csv", "id\na\nb\na");
  await waitForText(page, "#design-notes", /sheet.csv, line 4.*comes twice/);
  await drop(page, "sample-sheet", "sheet.csv", `Plate 4\n\nSample ID\n${ids.join("\n")}`);
  await page.getByLabel("Time limit, s").first().fill("1");
  await page.keyboard.press("Enter");
  const design = JSON.parse(await downloaded(page, "Download design"));
  assert.deepEqual((await figuresOf(page, "design-figures")).slice(0, 3).map(Number), [
    design.guarantee.totalTests,
    24,
    design.pools.length,
  ]);

  await press(page, "P2");
  const lit = await page
    .locator("#design-plate td:has(.member)")
    .evaluateAll((cells) => cells.map((cell) => /sample (.*), in/.exec(cell.lastChild.textContent)[1]));
  assert.deepEqual(lit.sort(), [...design.pools[1].samples].sort());
  await page.locator("#design-plate td[tabindex='0']").focus();
  for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
  await waitForText(page, "#design-plate .plate-caption", "C1: sample <img src=x>");

  await page.getByLabel("Each sample holds").fill("5");
  await press(page, "Download worklist");
  await waitForText(page, "#bench-notes", /holds 5 µl.*Lower “Transfer, µl”/);
  await page.getByLabel("Each sample holds").fill("");
  await page.keyboard.press("Tab");
  const transfers = (await downloaded(page, "Download worklist")).trimEnd().split("\r\n").slice(1);
  assert.equal(transfers.length, design.pools.flatMap((pool) => pool.samples).length);

  for (const { id, samples } of design.pools) {
    if (samples.some((sample) => positives.includes(sample)))
      await page.getByLabel(`${id} positive`, { exact: true }).press("Space");
  }
  assert.match(await page.evaluate(() => document.activeElement.ariaLabel), /positive$/);
  assert.equal((await figuresOf(page, "status-figures"))[1], "0", "a pool with no result clears nobody");
  await press(page, "Mark the rest negative");
  const open = (await rowsOf(page, "open-samples")).filter((cells) => cells[2] === "retest").map(([id]) => id);
  assert.ok(design.pools.length + open.length <= design.guarantee.totalTests);
  for (const id of open)
    await page.getByLabel(`Retest of ${id} ${positives.includes(id) ? "positive" : "negative"}`).check();
  assert.deepEqual(await figuresOf(page, "status-figures"), ["2", "22", "0"]);
  assert.match(
    await downloaded(page, "Download results"),
    /\n007,,,positive.*\r\n'=1\+1,,,negative.*\r\n<img src=x>,,,positive/,
  );
  assert.equal(await page.locator("img").count(), 0);

  page.once("dialog", (dialog) => dialog.dismiss());
  await Promise.all([page.waitForEvent("dialog"), press(page, "Design pools")]);
  assert.deepEqual(await figuresOf(page, "status-figures"), ["2", "22", "0"]);
}

/** The example plate, which must come out as it does on the command line. */
async function poolFromFiles(page, { root, clearcut }) {
  const [design, results, retests] = ["design.json", "qpcr-export.txt", "retests.csv"].map((name) =>
    join(root, "examples/plate", name),
  );
  await page.setInputFiles("#saved-design", design);
  await page.getByLabel("Robot").selectOption("Tecan");
  assert.equal(
    await downloaded(page, "Download worklist"),
    clearcut("worklist", design, "--robot", "tecan", "--quiet"),
  );

  const type = (label, text) =>
    page
      .getByLabel(label, { exact: true })
      .fill(text)
      .then(() => page.keyboard.press("Tab"));
  await page.setInputFiles("#results", results);
  await waitForText(page, "#results-notes", /several targets.*“Internal control”/);
  await page.getByRole("group", { name: "Control in each well" }).getByRole("button", { name: "RP" }).click();
  await type("Ct cut-off", "37");
  await waitForText(page, "#status-figures", "Negative90");
  assert.ok(await page.getByText("Mark the rest negative").isHidden());
  await page.getByLabel("Match pools by").selectOption("layout");
  await page.getByText("Plates and controls").click();
  await page.getByLabel("Fill order").selectOption("rows");
  await waitForText(page, "#results-notes", /Well B1 is called "P2_CC-/);
  assert.ok(await page.locator("#status").isHidden(), "no status outlives the reading that gave it");
  await page.getByLabel("Fill order").selectOption("columns");

  const rows = readFileSync(retests, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  await choose(page, "retests", "retests.xlsx", await workbookOf(root, { Retests: rows }));
  await waitForText(page, "#status-figures", "Positive2");
  const expected = JSON.parse(
    clearcut("decode", design, results, "--ct-cutoff", "37", "--control", "RP", "--retests", retests, "--json"),
  );
  const found = (await rowsOf(page, "open-samples")).filter((cells) => cells[2] === "positive").map(([id]) => id);
  assert.deepEqual(found, expected.positive);
  await page.getByLabel("P15 inconclusive").check();
  await waitForText(page, "#status-notes", "against what the file says: P15.");

  await page.emulateMedia({ media: "print" });
  const visible = await Promise.all(
    ["#design-form", "#status-plate", "#cleared-samples tbody tr"].map((selector) =>
      page.locator(selector).last().isVisible(),
    ),
  );
  assert.deepEqual(visible, [false, true, true]);
  await waitForText(
    page,
    "#results-source",
    /qpcr-export.txt.*retests.xlsx.*Ct cut-off: 37. Targets: N1. Internal control: RP/,
  );
  await page.emulateMedia({ media: "screen" });
}

/** The page's example, and then runs that must clear nobody. */
async function poolExample(page) {
  await press(page, "Try an example");
  await waitForText(page, "#status-figures", "Negative20");
  await waitForText(page, "#pool-choices", /P2.*N1 24.8, RP 24.1/);
  await page.getByText("Pipette the retests").click();
  const transfers = (await downloaded(page, "Retest worklist")).trimEnd().split("\r\n").slice(1);
  assert.deepEqual(
    transfers.map((line) => line.split(",")[1]),
    ["B2", "C2", "B5", "C5"],
  );
  assert.match(await downloaded(page, "qPCR plate setup"), /\tP1_CC-[A-Z]{6}\r\n/);

  await page.setViewportSize({ width: 360, height: 740 });
  const [status, buttons] = await Promise.all(
    [".badge", ".choice"].map((part) => page.locator(`#open-samples ${part}`).first().boundingBox()),
  );
  assert.ok(
    status.y + status.height <= buttons.y && status.x + status.width <= 360,
    "the buttons leave the status in view",
  );

  const run = (control) => {
    const pools = Array.from({ length: 10 }, (_, at) => `A${at + 1},P${at + 1}`);
    const rows = [...pools, control].flatMap((well) => [`${well},N1,Undetermined`, `${well},RP,25`]);
    return choose(page, "results", "run.csv", ["Well,Sample,Target,Ct", ...rows].join("\n"));
  };
  await run("H12,VirusPC");
  await waitForText(page, "#status-alerts", "10 negatives held back");
  await waitForText(page, "#results-notes", /"VirusPC" in H12.*“Positive controls”/);
  await page.getByLabel("Positive controls").fill("VirusPC");
  await page.keyboard.press("Tab");
  await waitForText(page, "#status-alerts", "run is void");
  assert.deepEqual(await figuresOf(page, "status-figures"), ["0", "0", "24"]);
}

/** Risks, then past plates. The table must be the command line's. */
async function poolForRisks(page, { scratch, clearcut }) {
  const sheet = `sample,risk\n${Array.from({ length: 8 }, (_, at) => `S${at},${at === 2 ? 0.4 : 0.02}`).join("\n")}`;
  writeFileSync(join(scratch, "risks.csv"), sheet);
  await choose(page, "sample-sheet", "risks.csv", sheet);
  await waitForText(page, "#design-notes", /has risks.*“Plan for”/);
  await page.getByLabel("Plan for").selectOption("risks");
  await page.getByLabel("Fewest tests").selectOption("expected");
  await press(page, "Design pools");
  await waitForText(page, "#choices-table", "Expected design (this one)");
  const { comparison } = JSON.parse(clearcut("design", "--samples", "risks.csv", "--objective", "expected", "--json"));
  assert.deepEqual(
    (await rowsOf(page, "choices-table")).map((cells) => cells.slice(1).map(Number)),
    comparison.map((row) => [
      Number(row.expectedTests.toFixed(1)),
      row.quantileTests,
      row.totalTests,
      row.poolCount,
      row.transfers,
    ]),
  );
  await press(page, "Worst-case design");
  await page.getByRole("img", { name: /share of runs.*Expected design.*Worst-case design/ }).waitFor();
  await page.getByLabel("Assay sensitivity").fill("100");
  await page.getByLabel("Assay specificity").fill("100");
  await press(page, "Work out accuracy");
  await waitForText(page, "#accuracy-notes", "a sensitivity of 100% and a specificity of 100%");
  await checkAccess(page);

  await page.getByLabel("Plan for").selectOption("scenarios");
  await choose(page, "scenarios", "plates.csv", "S1\nS2\nS2\nS5\n");
  await page.getByLabel("Fewest tests").selectOption("wasserstein");
  await press(page, "Design pools");
  await waitForText(page, "#radii", "Chosen by holding out 4 plates");
}

/** Hillier and Lieberman's Wyndor Glass model, whose duals and ranges are in their book. */
async function solveLinear(page) {
  await page.getByRole("link", { name: "Solver" }).click();
  await page.getByLabel("Model, as").fill("Maximize\n 3 x + 5 y\nSubject To\n a: x <= 4\n b: 2 y <= oops 12\nEnd");
  await press(page, "Solve");
  await waitForText(page, "#solve-notes", "Problem in line");
  await choose(
    page,
    "model-file",
    "glass.lp.gz",
    gzipSync("Maximize\n 3 x + 5 y\nSubject To\n a: x <= 4\n b: 2 y <= 12\n c: 3 x + 2 y <= 18\nEnd"),
  );
  await page.waitForFunction(() => document.getElementById("model-text").value.includes("<= 18"));
  await press(page, "Solve");
  await waitForText(page, "#solve-figures", "OptimalObjective36");
  assert.deepEqual((await rowsOf(page, "variables"))[0], ["x", "2", "0", "0", "7.5"]);
  assert.deepEqual((await rowsOf(page, "constraints")).slice(1), [
    ["b", "12", "1.5", "6", "18"],
    ["c", "18", "1", "12", "24"],
  ]);

  await press(page, "Prove and verify");
  await waitForText(page, "#proof-notes", "Verified: the optimum is exactly 36.");
  const certificate = await downloaded(page, "Download certificate");
  await choose(page, "certificate", "changed.vipr", certificate.replaceAll("36", "35"));
  await waitForText(page, "#proof-notes", "rejected");
  await choose(page, "certificate", "same.vipr", certificate);
  await waitForText(page, "#proof-notes", "Verified");
}

/** The page's own example, against enumeration. */
async function solveInteger(page) {
  await page.getByRole("link", { name: "Solver" }).click();
  await page.getByLabel("Start from an example").selectOption("cargo");
  const sums = (await page.getByLabel("Model, as").inputValue()).split(":").slice(1);
  const [values, ...weights] = sums.map((sum) => sum.match(/\d+(?= [a-z]\b)/g).map(Number));
  const limits = sums.slice(1).map((sum) => Number(/<= (\d+)/.exec(sum)[1]));
  let best = 0;
  for (let chosen = 0; chosen < 1 << values.length; chosen++) {
    const total = (amounts) => amounts.reduce((sum, amount, at) => sum + amount * ((chosen >> at) & 1), 0);
    if (weights.every((row, at) => total(row) <= limits[at])) best = Math.max(best, total(values));
  }
  await press(page, "Solve");
  await waitForText(page, "#solve-figures", `OptimalObjective${best}Bound`);
  assert.ok(await page.locator("#bounds-plot svg").isVisible());
  assert.equal((await page.locator("#solver-view").textContent()).match(/Nodes: \d+|\d+ nodes/g).length, 1);
  await press(page, "Prove and verify");
  await waitForText(page, "#proof-notes", `exactly ${best}.`);
}

/** A market split problem (Cornuéjols and Dawande), which no branch and bound finishes soon. */
async function stopLongSolve(page) {
  let state = 1;
  const draw = () => (state = (state * 48271) % 2147483647) % 100;
  const names = Array.from({ length: 50 }, (_, at) => `x${at}`);
  const rows = [1, 2, 3, 4, 5, 6].map((row) => {
    const weights = names.map(draw);
    const half = weights.reduce((sum, weight) => sum + weight) >> 1;
    return `${weights.map((weight, at) => `${weight} x${at}`).join(" + ")} + s${row} = ${half}`;
  });
  await page.getByRole("link", { name: "Solver" }).click();
  await page
    .getByLabel("Model, as")
    .fill(`Minimize\ns1 + s2 + s3 + s4 + s5 + s6\nSubject To\n${rows.join("\n")}\nBinary\n${names.join(" ")}\nEnd`);
  await page.fill("#solve-threads", "2");
  await press(page, "Solve");
  await waitForText(page, "#solve-sentence", /Nodes: \d{3}/);
  while (page.workers().length < 2) await page.waitForEvent("worker");
  assert.ok(await page.locator("#bounds-plot svg").isVisible());
  // The focus has passed from Solve to Stop.
  await page.keyboard.press("Enter");
  await waitForText(page, "#solve-figures", /StoppedObjective\d/);

  await waitForText(page, "#node-facts", /at depth 0.*Branched/);
  await press(page, "First child");
  await page.keyboard.press("Enter");
  await waitForText(page, "#node-facts", /at depth 2Pathroot → x\d+ [<>]= [01] → x/);
  await page.locator("#tree [data-order='0']").click();
  await waitForText(page, "#node-facts", "at depth 0");
}

async function checkAccess(page) {
  await page.evaluate(axe.source);
  const { violations, passes } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
  assert.ok(passes.some(({ id }) => id === "label"));
  await page.setViewportSize({ width: 320, height: 640 });
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
}

/** The policy allows no source but the page's own, and the browser enforces it. */
async function checkPolicy(page) {
  const policy = await page.locator("meta[http-equiv='Content-Security-Policy']").getAttribute("content");
  assert.match(policy, /^default-src 'none'(; [a-z-]+ ('none'|'sha256-[\w+/=]+'|blob:|data:))+$/);
  const didRun = await page.evaluate(() => {
    document.body.append(Object.assign(document.createElement("script"), { text: "window.didRun = true" }));
    return "didRun" in window;
  });
  assert.equal(didRun, false);
}
