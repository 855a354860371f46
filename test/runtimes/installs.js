// Checks the package as it arrives from `npm pack` and from a git URL: the command, import, require and the types.
import assert from "node:assert/strict";
import { cpSync, existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { entryPoints, installInto } from "./lib/packing.js";
import { run, tool } from "./lib/tools.js";

/** The best of the few feasible points is 4 chairs and no table. */
const MODEL = `Maximize
 5 chairs + 4 tables
Subject To
 6 chairs + 4 tables <= 24
 chairs + 2 tables <= 6
Generals
 chairs tables
End
`;

/** It compiles only if the types resolve, and only if they are more than `any`. */
const TYPED_USE = `
import { Model, solve } from "clearcut";
const model = new Model();
const x = model.addVariable({ upper: 1 });
const result = solve(model);
if (result.status === "optimal") result.value(x).toFixed();
// @ts-expect-error A result may have no solution.
result.value(x);
`;

export default function ({ root, scratch, installed }) {
  run(tool("publint"), ["run", "--strict", installed.tarball]);
  run(tool("attw"), ["--profile", "esm-only", "--no-definitely-typed", installed.tarball]);
  console.log("      publint and arethetypeswrong find nothing");
  checkProject("npm pack", installed.folder, root);
  const url = `git+${pathToFileURL(repositoryOf(root, join(scratch, "repository")))}`;
  checkProject("a git URL", installInto(join(scratch, "from-git"), url), root);
}

/** A new repository with the files of the working tree, so that changes are tested before they are committed. */
function repositoryOf(root, folder) {
  const files = run("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"]).split("\0");
  for (const file of files)
    if (file !== "" && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Snapshot"]]) run("git", args, folder);
  return folder;
}

function checkProject(source, folder, root) {
  const packages = readdirSync(join(folder, "node_modules")).filter((name) => !name.startsWith("."));
  assert.deepEqual(packages, ["clearcut"], "The package has dependencies.");
  checkCommand(folder);
  checkImports(folder, "module", "await import");
  if (process.features.require_module) checkImports(folder, "commonjs", "require");
  checkTypes(folder, root);
  const loaders = process.features.require_module ? "import, require" : "import (this Node can't require a module)";
  console.log(`      from ${source}: the command, ${loaders} and the types work`);
}

function checkCommand(folder) {
  const clearcut = (line) =>
    JSON.parse(run(join(folder, "node_modules/.bin/clearcut"), `${line} --json`.split(" "), folder));
  writeFileSync(join(folder, "plan.lp"), MODEL);
  clearcut("convert plan.lp plan.mps.gz");
  assert.deepEqual(clearcut("solve plan.mps.gz --certificate plan.vipr").values, { chairs: 4, tables: 0 });
  assert.equal(clearcut("verify plan.mps.gz plan.vipr").valid, true);

  // Two pools of four leave at most four retests.
  const { totalTests } = clearcut("design --samples 8 --max-positives 1 --out design.json");
  assert.ok(totalTests <= 6, `The design takes ${totalTests} tests.`);
  assert.equal(clearcut("evaluate design.json --max-positives 1").totalTests, totalTests);

  // Each command is loaded only when it runs, so a file that was left out of the package shows only then.
  const commands = clearcut("--help")
    .help.split("Commands:")[1]
    .split("\n\n")[0]
    .match(/(?<=^ {2})\w+/gm);
  for (const command of commands) assert.match(clearcut(`${command} --help`).help, /Example/);
}

function checkImports(folder, type, load) {
  const counts = entryPoints().map((name) => `Object.keys(${load}("${name}")).length`);
  const script = `const { Model, solve } = ${load}("clearcut");
    const model = new Model();
    model.maximize([[2, model.addVariable({ upper: 3 })]]);
    console.log(JSON.stringify([solve(model).objective, Math.min(${counts}) > 0]));`;
  assert.deepEqual(JSON.parse(run(process.execPath, [`--input-type=${type}`, "--eval", script], folder)), [6, true]);
}

/** With neither Node's types nor the DOM's, and with the package's own declarations checked too. */
function checkTypes(folder, root) {
  const imports = entryPoints().map((name, k) => `export * as part${k} from "${name}";`);
  writeFileSync(join(folder, "use.ts"), [...imports, TYPED_USE].join("\n"));
  for (const module of ["nodenext", "preserve"]) {
    const compilerOptions = { module, strict: true, noEmit: true, lib: ["ES2022"], types: [], skipLibCheck: false };
    writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.ts"] }));
    run(join(root, "node_modules/.bin/tsc"), [], folder);
  }
}
