// One solver in a process of its own, which is stopped when it overruns. Run as a script, this file is that process.
import { fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { generate } from "./linear-families.js";
import { loadSolver } from "./peers.js";
import { readProblemFile } from "./read-problem.js";

const SCRIPT = fileURLToPath(import.meta.url);
/** A solver is stopped when it has run this many times its limit. */
const OVERRUN = 1.15;
/** Repeats of a solve end once they have taken this long together. */
const REPEAT_SECONDS = 0.5;

export class Racer {
  #name;
  #warmUpPaths;
  #child;

  /** Each new process first solves the models at `warmUpPaths`. */
  constructor(name, warmUpPaths = []) {
    this.#name = name;
    this.#warmUpPaths = warmUpPaths;
  }

  /**
   * The quickest of up to `repeats` solves, as peers.js reports it. `path` names a model file, or is the `family` and
   * `nonzeros` of a generated LP. `relax` drops integrality.
   */
  async solve(path, { timeLimit, repeats = 1, ...options }) {
    if (this.#child === undefined) {
      this.#child = fork(SCRIPT, [this.#name], {
        stdio: ["ignore", "ignore", "ignore", "ipc"],
        serialization: "advanced",
      });
      await once(this.#child, "message");
      for (const warmUp of this.#warmUpPaths) await this.#ask({ path: warmUp, timeLimit: 10, repeats: 3 });
    }
    return this.#ask({ path, timeLimit, repeats, ...options });
  }

  stop() {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #ask(request) {
    const child = this.#child;
    if (child === undefined) return { status: "failed", seconds: request.timeLimit };
    return new Promise((resolve) => {
      let timer;
      const settle = (answer) => {
        clearTimeout(timer);
        child.removeAllListeners();
        resolve(answer);
      };
      const giveUp = (status) => {
        this.stop();
        settle({ status, seconds: request.timeLimit });
      };
      child.on("exit", () => giveUp("failed"));
      child.on("message", (message) => {
        if (message !== "started") return settle(message);
        clearTimeout(timer);
        timer = setTimeout(() => giveUp("limit"), 1000 * OVERRUN * request.timeLimit);
      });
      child.send(request);
    });
  }
}

if (process.argv[1] === SCRIPT) {
  const prepare = await loadSolver(process.argv[2]);
  const send = (message) => new Promise((resolve) => process.send(message, resolve));
  process.on("message", async ({ path, repeats, relax, ...options }) => {
    const problem = typeof path === "string" ? readProblemFile(path) : generate(path.family, path.nonzeros);
    if (relax) problem.kind.fill(0);
    const answers = [];
    for (let spent = 0; answers.length < repeats && spent < REPEAT_SECONDS; spent += answers.at(-1).seconds) {
      const solve = prepare(problem, options);
      await send("started");
      answers.push(solve());
    }
    await send(answers.reduce((best, answer) => (answer.seconds < best.seconds ? answer : best)));
  });
  await send("ready");
}
