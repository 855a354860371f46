import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { checkCombinations, SOLVE_FLAGS, type SolveFlags } from "../../src/cli/solving/flags.js";
import { Random } from "../../src/model/index.js";
import { COMMAND, workspace } from "./run-cli.js";

// The Reddy Mikks problem, from Taha's Operations Research, with its optimum, duals and ranges.
const PAINT =
  "Maximize\n 5 outer + 4 __proto__\nSubject To\n m1: 6 outer + 4 __proto__ <= 24\n result: outer + 2 __proto__ <= 6\nEnd\n";
const WHOLE_PAINT = PAINT.replace("End", "Generals\n outer __proto__\nEnd");

/** A market split problem: a solution is at hand, and a proof is out of reach. */
function hardModel(): string {
  const random = new Random(1);
  const names = Array.from({ length: 60 }, (_, k) => `x${k}`);
  const slacks = Array.from({ length: 7 }, (_, k) => `s${k}`);
  const rows = slacks.map(
    (slack) => `${names.map((name) => `${random.below(100)} ${name}`).join(" + ")} + ${slack} = 1500`,
  );
  return `min\n ${slacks.join(" + ")}\nst\n ${rows.join("\n ")}\nbinary\n ${names.join(" ")}\nend\n`;
}

const near = (number: number) => expect.closeTo(number, 9);

test("a linear program from standard input has values, duals and ranges by name", () => {
  const { exitCode, stderr, json } = workspace().runJson(
    "solve - --sensitivity",
    Buffer.from(`\ufeff${PAINT}`, "utf16le"),
  );
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: "" });
  expect(json).toMatchObject({
    status: "optimal",
    objective: near(21),
    bound: near(21),
    gap: 0,
    nodes: 0,
    seconds: expect.any(Number),
  });
  expect(Object.entries(json.values)).toEqual([
    ["outer", near(3)],
    ["__proto__", near(1.5)],
  ]);
  expect(json.duals).toEqual({ m1: near(0.75), result: near(0.5) });
  expect(Object.values(json.reducedCosts)).toEqual([0, 0]);
  expect(json.sensitivity.variables.outer).toEqual({ cost: 5, lower: near(2), upper: near(6) });
  expect(json.sensitivity.constraints.m1).toEqual({
    activity: near(24),
    side: "upper",
    limit: 24,
    lower: near(12),
    upper: near(36),
  });
});

test("an integer model is converted, solved, logged, saved, traced and proven", () => {
  const { run, read, list, folder } = workspace({ "a.lp": WHOLE_PAINT });
  expect(run("convert a.lp a.mps.gz").stdout).toBe(
    "Wrote a.mps.gz: 2 variables (2 integer), 2 constraints, 4 nonzeros.\n",
  );
  expect(gunzipSync(readFileSync(`${folder}/a.mps.gz`)).toString()).toContain("OBJSENSE");
  const { stdout, stderr } = run("solve a.mps.gz --log --solution a.sol --certificate a.vipr --trace a.jsonl");
  expect(stdout).toMatch(/^Status +optimal\nObjective +20\n[^]*outer +4\n[^]*optimum is 20/);
  expect(stderr).toMatch(/Nodes.*Best +Bound +Gap\n[^]* 20 +20 +0%\n$/);
  expect(read("a.sol")).toBe("# Status = optimal\n# Objective value = 20\nouter 4\n__proto__ 0\n");
  expect(read("a.jsonl")).toContain(`"incumbent"`);
  expect(list()).toEqual(["a.jsonl", "a.lp", "a.mps.gz", "a.sol", "a.vipr"]);
});

test("a solution file can be the start of the solve that replaces it", () => {
  const { run, read } = workspace({ "a.lp": "max\n x\nst\n x <= 3.5\ngeneral\n x\nend\n", "a.sol": "x 1\n" });
  expect(run("solve a.lp --start a.sol --solution ./a.sol").exitCode).toBe(0);
  expect(read("a.sol")).toMatch(/^x +3$/m);
  expect(run("solve a.lp --start a.sol --trace a.sol").stderr).toContain("would overwrite it");
});

test("--threads shares a long search and a design, and refuses a count that makes no sense", () => {
  const { runJson } = workspace({ "a.lp": hardModel() });
  expect(runJson("solve a.lp --threads 2 --work-limit 4e7").json).toMatchObject({ limit: "work", workers: 2 });
  expect(runJson("design --samples 8 --max-positives 1 --threads 2").json).toMatchObject({
    status: "optimal",
    workers: 1,
  });
  expect(runJson("solve a.lp --threads 0").json.error.message).toMatch(/--threads.*1 to 64/);
});

test("a limit is an answer, and the start counts as a solution", () => {
  const start = Array.from({ length: 60 }, (_, k) => `x${k} 0\n`).join("");
  const { runJson, read } = workspace({ "a.lp": hardModel(), "a.sol": start });
  const { exitCode, stderr, json } = runJson("solve a.lp --node-limit 0 --start a.sol --solution b.json --log --quiet");
  expect({ exitCode, stderr, json }).toMatchObject({
    exitCode: 0,
    stderr: "",
    json: { status: "limit", limit: "nodes", objective: 10500 },
  });
  expect(JSON.parse(read("b.json"))).toMatchObject({ format: "clearcut-solution", version: 1, values: json.values });
});

test("Ctrl-C reports the best solution found", async () => {
  const { folder } = workspace({ "a.lp": hardModel() });
  const child = spawn(process.execPath, [COMMAND, "solve", "a.lp", "--log", "--json", "--time-limit", "50"], {
    cwd: folder,
  });
  child.stderr.on("data", (lines) => String(lines).includes("*") && !child.killed && child.kill("SIGINT"));
  const [stdout, [exitCode]] = await Promise.all([text(child.stdout), once(child, "exit")]);
  expect({ exitCode, ...JSON.parse(stdout) }).toMatchObject({
    exitCode: 0,
    status: "interrupted",
    objective: expect.any(Number),
  });
});

test("an infeasible model is explained in its own names, and leaves no solution file", () => {
  const { runJson, list } = workspace({ "a.lp": "min\n x\nst\n odd: 2 x = 3\n other: x + y <= 9\ngeneral\n x\nend" });
  expect(runJson("solve a.lp --explain --solution a.sol").json).toMatchObject({
    status: "infeasible",
    objective: null,
    values: null,
    explanation: { irreducible: true, constraints: [{ name: "odd" }, { name: "odd" }], bounds: [], types: ["x"] },
    warnings: [{ file: "a.sol" }],
  });
  expect(list()).toEqual(["a.lp"]);
});

test("an unbounded model is explained by its ray, and a doubtful file gets a warning", () => {
  const model = "*SENSE:Maximize\nROWS\n N obj\n E c\nCOLUMNS\n x obj -1 c 1\n y c -1\n z obj 1\nENDATA";
  const { stderr, json } = workspace({ "a.mps": model }).runJson("solve a.mps --explain");
  expect(json).toMatchObject({ status: "unbounded", duals: null, warnings: [{ file: "a.mps", line: 1 }] });
  expect(json.explanation.ray).toEqual({ x: json.explanation.ray.y, y: expect.toSatisfy((step) => step > 0) });
  expect(stderr).toMatch(/^warning: a.mps:1: /);
});

test("--benders reports its work", () => {
  const model = "min\n 7 open + made + 9 bought\nst\n made - 2 open <= 0\n made + bought >= 5\ngeneral\n open\nend";
  const { json } = workspace().runJson("solve - --benders --master open", model);
  expect(json).toMatchObject({ status: "optimal", objective: near(26), values: { open: 3 }, blocks: 1 });
  expect(Math.min(json.cuts, json.subproblems)).toBeGreaterThan(0);
});

test.each([
  [{ master: ["x"] }, false, /--master is for Benders decomposition/],
  [{ benders: true, sensitivity: true }, false, /--sensitivity can't be used with --benders/],
  [{ relax: true, certificate: "a" }, false, /--certificate can't be used with --relax/],
  [{ benders: true, master: ["x"] }, true, /\.tim file decides/],
  [{ benders: true, memoryLimit: 0 }, true, /--memory-limit isn't available/],
])("the flags %j are refused together", (given, isTwoStage, message) => {
  const absent = Object.fromEntries(Object.entries(SOLVE_FLAGS).map(([key, flag]) => [key, flag.read([], key)]));
  expect(() => checkCombinations({ ...absent, ...given } as SolveFlags, isTwoStage)).toThrow(message);
});
