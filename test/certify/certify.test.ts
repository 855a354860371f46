import { describe, expect, test } from "vitest";
import { verify } from "../../src/audit/index.js";
import { type Answer, certify, certifyAsync, type CertifyOptions } from "../../src/certify/index.js";
import { readModel } from "../../src/formats/index.js";
import { Model, OptionError, Random } from "../../src/model/index.js";
import { awkwardLp, exactAnswer, randomKnapsack, randomMilp } from "./random-problems.js";

/** With no help from a solver, the proof finds the answer itself. */
const NO_HINT: Answer = { status: "limit", objective: null };

function proofOf(model: Model, answer: Answer = NO_HINT, options?: CertifyOptions) {
  const certification = certify(model, answer, options);
  if (!certification.proven) throw new Error(certification.reason);
  return certification;
}

function knapsack(seed: number, size?: number) {
  const { rows, capacities, profits, optimum } = randomKnapsack(seed, size);
  const model = new Model();
  const items = profits.map(() => model.addVariable({ type: "binary" }));
  const terms = (row: number[]) => row.map((value, j) => [value, items[j]] as const);
  rows.forEach((row, i) => model.addConstraint(terms(row), { upper: capacities[i] }));
  model.maximize(terms(profits));
  return { model, optimum };
}

describe.each([
  ["linear", awkwardLp, 200],
  ["mixed-integer", randomMilp, 150],
])("random %s programs", (_, generate, count) => {
  test("of every status get a certificate of the exact answer, whatever the hint", () => {
    const claims: Record<string, number> = { optimal: 0, infeasible: 0, unbounded: 0 };
    for (let seed = 0; seed < count; seed++) {
      const [problem, random] = [generate(seed), new Random(seed)];
      const model = Model.fromProblem(problem);
      const values = seed % 2 === 0 ? undefined : problem.cost.map(() => random.below(5) - 1);
      const expected = exactAnswer(problem);
      expect(verify(model, proofOf(model, { ...NO_HINT, values }).text), `seed ${seed}`).toMatchObject(expected);
      claims[expected.claim]++;
    }
    for (const seen of Object.values(claims)) expect(seen).toBeGreaterThan(5);
  });
});

test("knapsacks agree with enumeration, through cuts, propagation and branches", () => {
  let text = "";
  for (let seed = 0; seed < 15; seed++) {
    const { model, optimum } = knapsack(seed);
    const proof = proofOf(model);
    expect(proof, `seed ${seed}`).toMatchObject({ claim: "optimal", upperBound: `${optimum}` });
    text += proof.text;
  }
  for (const step of [/ L -?\d+ ([2-9]|10) .* \{ asm/, / 1 \d 1 \{ rnd/, /OBJ \{ uns/]) expect(text).toMatch(step);
});

describe("tampering with a generated certificate", () => {
  const { model, optimum } = knapsack(3, 8);
  const lines = proofOf(model).text.split("\n");
  const withLine = (at: number, ...replacement: string[]) => lines.toSpliced(at, 1, ...replacement).join("\n");
  const linesLike = (pattern: RegExp) => {
    const found = [...lines.keys()].filter((at) => pattern.test(lines[at]));
    expect(found.length).toBeGreaterThan(3);
    return found;
  };

  test("a changed multiplier is rejected at its own line", () => {
    for (const at of linesLike(/\{ (lin|rnd)/)) {
      const text = withLine(
        at,
        lines[at].replace(/(\{ \w+ \d+ \d+ -?\d+)/, (start) => `${start}7`),
      );
      expect(verify(model, text)).toMatchObject({ valid: false, line: at + 1 });
    }
  });

  test("a changed bound or side is rejected at its own line", () => {
    for (const at of linesLike(/^[xc]\d+_\d+ /)) {
      const text = withLine(at, lines[at].replace(/ ([GL]) (\d+)/, " $1 $2.001"));
      expect(verify(model, text)).toMatchObject({ valid: false, line: at + 1 });
    }
  });

  test("a changed claim is rejected at its own line", () => {
    const at = lines.findIndex((line) => line.startsWith("RTP"));
    for (const value of [optimum - 1, optimum + 1]) {
      expect(verify(model, withLine(at, `RTP range ${value} ${value}`))).toMatchObject({ valid: false, line: at + 1 });
    }
  });

  test("a changed branch is rejected where it is used", () => {
    for (const at of linesLike(/\{ asm/)) {
      const index = /^step(\d+)/.exec(lines[at])![1];
      const closing = lines.findIndex((line) => new RegExp(`uns (\\d+ ${index} |\\d+ \\d+ \\d+ ${index} )`).test(line));
      if (closing < 0) continue;
      const verdict = verify(model, withLine(at, lines[at].replace(/ ([GL]) (-?\d+)/, " $1 $2.5")));
      expect(verdict.valid === false && verdict.line > at + 1 && verdict.line <= closing + 1).toBe(true);
    }
  });

  test("a dropped step is rejected", () => {
    for (const at of linesLike(/^step/)) {
      const text = withLine(at).replace(/^DER (\d+)/m, (_, count) => `DER ${count - 1}`);
      expect(verify(model, text)).toMatchObject({ valid: false, line: expect.any(Number) });
    }
  });
});

test("no change of a word makes the checker accept a false claim", () => {
  let rejected = 0;
  for (let seed = 0; seed < 40; seed++) {
    const [model, random] = [Model.fromProblem(randomMilp(seed)), new Random(seed)];
    const truth = proofOf(model);
    const words = truth.text.split(/(\s)/);
    for (let trial = 0; trial < 40; trial++) {
      const [target, source] = [0, 1].map(() => 2 * random.below(words.length >> 1));
      const verdict = verify(model, words.with(target, words[source]).join(""));
      if (!verdict.valid) rejected++;
      else if (verdict.claim !== "bounds")
        expect(truth).toMatchObject({ claim: verdict.claim, objective: verdict.objective });
    }
  }
  expect(rejected).toBeGreaterThan(1000);
});

describe("a decimal means that decimal", () => {
  const lp = (side: string) => `Minimize\n x\nSubject To\n a: x = 0.1\n b: y = 0.2\n c: x + y = ${side}\nEnd\n`;

  test("0.1 + 0.2 is 0.3", () => {
    expect(proofOf(readModel(lp("0.3")))).toMatchObject({ claim: "optimal", lowerBound: "1/10" });
  });

  test("a model that is feasible only within tolerances is reported as such", () => {
    const model = readModel(lp("0.30000000000000000000000001"), { exact: true });
    expect(proofOf(model, { status: "optimal", objective: 0.1 })).toMatchObject({
      claim: "infeasible",
      discrepancy: expect.stringContaining("feasible within tolerances"),
    });
  });
});

test("a wrong answer gets the right certificate, and a note", () => {
  const { model, optimum } = knapsack(1);
  const values = new Float64Array(model.variables.length);
  expect(proofOf(model, { status: "optimal", objective: 0, values })).toMatchObject({
    objective: optimum,
    discrepancy: expect.stringContaining(`exact arithmetic it is ${optimum}`),
  });
  expect(proofOf(model, { status: "infeasible", objective: null }).discrepancy).toMatch(/said infeasible/);
  expect(proofOf(model, { status: "optimal", objective: optimum }).discrepancy).toBeNull();
});

test.each([
  ["parity, with no bounds to branch within", "c: 2 x - 2 y = 1\nBounds\n x free\n y free", "infeasible"],
  ["an unbounded relaxation with no integer point", "c: 3 y >= 1\n d: 3 y <= 2", "infeasible"],
  ["a ray through few integer points", "c: 7 x - 5 y = 1", "unbounded"],
  ["crossed bounds", "c: x + y <= 1\nBounds\n 2 <= x <= 1", "infeasible"],
  ["no integer within the bounds", "c: x + y <= 1\nBounds\n 0.2 <= x <= 0.8", "infeasible"],
])("%s", (_, rest, claim) => {
  expect(proofOf(readModel(`Maximize\n x + 0 y\nSubject To\n ${rest}\nGeneral\n x y\nEnd\n`)).claim).toBe(claim);
});

test("fixed charges behind a huge coefficient take a short proof", () => {
  const model = new Model();
  const parts = Array.from({ length: 30 }, () => [
    model.addVariable({ type: "integer", upper: 5 }),
    model.addVariable({ type: "binary" }),
  ]);
  for (const [amount, open] of parts)
    model.addConstraint(
      [
        [1, amount],
        [-1e9, open],
      ],
      { upper: 0 },
    );
  model.maximize(
    parts.flatMap(([amount, open], k) => [
      [2, amount],
      [-k, open],
    ]),
  );
  // Part k gains 10 - k if it opens, so the first ten do.
  expect(proofOf(model, NO_HINT, { workLimit: 1e7 }).objective).toBe(55);
});

test("an empty model, and names that the format can't hold as they are", () => {
  const model = new Model();
  expect(proofOf(model)).toMatchObject({ claim: "optimal", objective: 0 });
  const names = ["a b", "a%20b", "%", "OBJ", "line\nbreak", "é"];
  const variables = names.map((name) => model.addVariable({ name, lower: 1 }));
  model.addConstraint([[1, variables[0]]], { name: "% }", lower: 2 });
  model.minimize(variables.map((variable) => [1, variable]));
  expect(proofOf(model).objective).toBe(7);
});

test("a gap gives true bounds, and a shorter proof", () => {
  const { model, optimum } = knapsack(2, 14);
  const rough = proofOf(model, NO_HINT, { gap: 0.2 });
  expect(rough.claim).toBe("bounds");
  expect(Number(rough.lowerBound)).toBeLessThanOrEqual(optimum);
  expect(Number(rough.upperBound)).toBeGreaterThanOrEqual(optimum);
  expect(Number(rough.upperBound)).toBeLessThanOrEqual(1.2 * Number(rough.lowerBound));
  expect(rough.text.length).toBeLessThan(proofOf(model).text.length);
});

describe("lazy rows", () => {
  const model = readModel("Maximize\n x + y\nSubject To\n c: x + y <= 9\nGeneral\n x y\nEnd\n");
  const row = (x: number, y: number, upper: number) => ({
    index: Int32Array.of(0, 1),
    value: Float64Array.of(x, y),
    lower: -Infinity,
    upper,
  });

  test("are listed as assumptions, except those that the model implies", () => {
    const proof = proofOf(model, { status: "optimal", objective: 4, lazyRows: [row(1, 1, 20), row(2, 2, 9)] });
    expect(verify(model, proof.text)).toMatchObject({ objective: 4, assumptions: ["2 x + 2 y <= 9"] });
    expect(proofOf(model, { status: "optimal", objective: 9, lazyRows: [row(2, 2, 18)] }).assumptions).toEqual([]);
  });

  test("can stop a ray", () => {
    const open = readModel("Maximize\n x + y\nSubject To\n c: x - y <= 1\nEnd\n");
    expect(proofOf(open, { status: "optimal", objective: 3, lazyRows: [row(1, 1, 3)] }).objective).toBe(3);
  });

  test("a rejection that left no row behind leaves no proof", () => {
    expect(certify(model, { status: "optimal", objective: 4, lazyRows: [] })).toEqual({
      proven: false,
      reason: expect.stringContaining("callbacks rejected"),
    });
  });
});

describe("limits", () => {
  const { model } = knapsack(5, 12);

  test("any work limit gives the same certificate or a reason", () => {
    const { text } = proofOf(model);
    const outcomes = [0, 1e4, 1e5, 1e6, 1e9].map((workLimit) => certify(model, NO_HINT, { workLimit }));
    for (const outcome of outcomes)
      expect(outcome).toMatchObject(outcome.proven ? { text } : { reason: expect.stringContaining("work limit") });
    expect([outcomes[0].proven, outcomes[4].proven]).toEqual([false, true]);
  });

  test("the asynchronous proof is the same, and can be aborted", async () => {
    expect(await certifyAsync(model, NO_HINT)).toEqual(certify(model, NO_HINT));
    const aborted = await certifyAsync(model, NO_HINT, { signal: AbortSignal.abort() });
    expect(aborted).toEqual({ proven: false, reason: "The proof was interrupted." });
  });
});

test("what can't be proven or understood is said so", () => {
  const model = new Model();
  model.addVariable({ type: "semi-continuous", lower: 1, upper: 2 });
  expect(certify(model, NO_HINT)).toEqual({ proven: false, reason: expect.stringContaining("semi-continuous") });
  expect(() => certify(model, undefined as never)).toThrow(/result of a solve/);
  expect(() => certify(model, NO_HINT, { gap: -1 })).toThrow(OptionError);
});
