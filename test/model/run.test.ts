import { describe, expect, it } from "vitest";
import { finish, finishAsync, Run } from "../../src/model/index.js";

/** Counts to `total` in steps of 1000 units of work, and returns how far it got. */
function* count(run, total) {
  let done = 0;
  while (done < total) {
    if (run.due) yield;
    if (run.stop !== undefined) break;
    run.work += 1000;
    run.iterations = ++done;
  }
  return done;
}

describe("a run", () => {
  it.each([
    [{}, 5000, undefined],
    [{ workLimit: 1_234_000 }, 1234, "work"],
    [{ iterationLimit: 77 }, 77, "iterations"],
    [{ timeLimit: 0 }, 0, "time"],
    [{ signal: { aborted: true } }, 0, "interrupted"],
  ])("with %j ends at the same step under either driver", async (options, steps, reason) => {
    for (const drive of [finish, finishAsync]) {
      const run = new Run(options);
      expect([await drive(count(run, 5000), run), run.stop]).toEqual([steps, reason]);
    }
  });

  it("lets a timer abort an asynchronous task that would never end", async () => {
    const run = new Run({ signal: AbortSignal.timeout(1) });
    await finishAsync(count(run, Infinity), run);
    expect(run.stop).toBe("interrupted");
  });

  it("reports progress by work alone, for hosts whose clock stands still", () => {
    const reports = [];
    const run = new Run({ onProgress: (progress) => reports.push(progress) });
    Object.defineProperty(run, "seconds", { value: 0 });
    Object.assign(run, { objective: 200, bound: 150 });
    finish(count(run, 200_000), run);
    expect(reports).toEqual([expect.objectContaining({ objective: 200, bound: 150, gap: 0.25 })]);
  });
});
