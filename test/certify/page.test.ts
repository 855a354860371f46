// The page's proving job hands back the proof's answer where it differs from the solve's.
import { expect, test } from "vitest";
import { proveText, solveText } from "../../web/jobs/solve.js";

const text = "Maximize\n o: 3 x + 2 y\nSubject To\n c: 2 x + 2 y <= 7\nGenerals\n x y\nEnd";
const context = { options: { signal: new AbortController().signal }, report() {} };

test("a right answer needs no correction, and a wrong one gets the proof's point", async () => {
  const { answer } = await solveText({ text, timeLimit: undefined, gap: undefined }, context);
  expect(await proveText({ text, answer }, context)).toMatchObject({ correction: undefined });
  const wrong = { ...answer, objective: 6, values: Float64Array.of(0, 3) };
  expect((await proveText({ text, answer: wrong }, context)).correction).toMatchObject({
    status: "optimal",
    objective: 9,
    variables: [{ value: 3 }, { value: 0 }],
  });
});

test("a proof of the gap at which a solve stopped doesn't make it optimal", async () => {
  const answer = { status: "limit", objective: 6, gap: 1, values: Float64Array.of(0, 3), cuts: 0 };
  const proved = await proveText({ text, answer }, context);
  expect(proved).toMatchObject({ certification: { claim: "bounds" }, correction: undefined });
});
