// The calling thread's side, with workers that are mocks: what it does when they fail to start, die, or are too few.
import { expect, test } from "vitest";
import { WorkerError, Workers } from "../../src/threads/index.js";

/** `script` is told of each message, and answers through the thread. */
function mockLauncher(script, started = []) {
  return () => {
    const thread = { isEnded: false, onMessage() {}, onDeath() {}, keepsAlive() {} };
    thread.post = (message) => queueMicrotask(() => script(message, thread));
    thread.terminate = () => void (thread.isEnded = true);
    setTimeout(() => thread.onMessage({ kind: "ready" }));
    started.push(thread);
    return thread;
  };
}

const request = (input) => ({ name: "job", threads: 2, input: () => input, onUpdate() {} });
const echo = ({ input }, thread) => thread.onMessage({ kind: "done", output: input });

function failingLauncher() {
  throw new Error("forbidden");
}

test("the next launcher is tried when one fails, and comes first from then on", async () => {
  const launchers = [failingLauncher, mockLauncher(echo)];
  expect(await new Workers(launchers).call(request(7)).end).toMatchObject({ kind: "done", output: 7, workers: 1 });
  expect(launchers[1]).toBe(failingLauncher);
  expect(await new Workers([failingLauncher]).call(request(7)).end).toEqual({ kind: "no-worker", cause: "forbidden" });
});

test("calls beyond the pool's size wait, reuse its workers, and can be withdrawn", async () => {
  const started = [];
  const workers = new Workers([mockLauncher(echo, started)], 2);
  const calls = [0, 1, 2, 3, 4].map((input) => workers.call(request(input)));
  calls[3].stop();
  const ends = await Promise.all(calls.map(({ end }) => end));
  expect(ends.map(({ kind, output }) => output ?? kind)).toEqual([0, 1, 2, "withdrawn", 4]);
  expect(started.length).toBe(2);
  await workers.close();
  expect(started.map(({ isEnded }) => isEnded)).toEqual([true, true]);
  expect(() => workers.call(request(0))).toThrow(WorkerError);
});

test("a lead that dies gives an error, and its place goes to a new worker", async () => {
  const script = (message, thread) =>
    message.input === "fatal" ? thread.onDeath("out of memory") : echo(message, thread);
  const workers = new Workers([mockLauncher(script)], 1);
  const [fatal, next] = ["fatal", "next"].map((input) => workers.call(request(input)).end);
  await expect(fatal).rejects.toThrow(/died.*out of memory/);
  expect((await next).output).toBe("next");
});

test("a helper that dies has the lead stopped, and the loss reported", async () => {
  const workers = new Workers([
    mockLauncher(({ kind }, thread) => {
      if (kind === "call") thread.onMessage({ kind: "wants-helper", port: {} });
      else if (kind === "help") thread.onDeath("out of memory");
      else thread.onMessage({ kind: "done", output: "so far" });
    }),
  ]);
  expect(await workers.call(request()).end).toMatchObject({ output: "so far", loss: "out of memory" });
});

test("closing rejects the calls that run or wait, and ends a worker that is still starting", async () => {
  const started = [];
  const workers = new Workers([mockLauncher(() => {}, started)], 1);
  const ends = Promise.allSettled([0, 1].map((input) => workers.call(request(input)).end));
  await workers.close();
  expect((await ends).map(({ reason }) => reason)).toEqual([expect.any(WorkerError), expect.any(WorkerError)]);
  expect(started.map(({ isEnded }) => isEnded)).toEqual([true]);
});
