// The problems of corpus/two-stage, each with its optimum and a way to solve it by Benders decomposition.
import { readFileSync } from "node:fs";
import { readSmps } from "../../dist/formats/smps/index.js";
import { solve } from "../../dist/index.js";
import { solveTwoStage } from "../../dist/public/benders.js";
import { listProblems } from "./corpus.js";
import { readWarehouses } from "./facility-location.js";

/** `load()` reads the files, and returns `{ extensiveForm(), solve(limits, method) }`. */
export function listTwoStageProblems(shared) {
  return listProblems(shared, "two-stage").map(({ name, rows, objective }) => {
    const path = `${shared}/corpus/two-stage/${name}`;
    const load = () => (name.endsWith(".txt") ? plain(readWarehouses(path)) : twoStage(readSmpsFiles(path)));
    return { name: name.replace(/^.*\/|\.txt$/g, ""), rows, objective, load };
  });
}

export function readSmpsFiles(stem, read = readSmps) {
  const [core, time, stoch] = ["cor", "tim", "sto"].map((ending) => readFileSync(`${stem}.${ending}`));
  return read({ core, time, stoch });
}

function plain(model) {
  return { extensiveForm: () => model, solve: (limits, method = {}) => solve(model, { ...limits, benders: method }) };
}

export function twoStage(model) {
  return {
    extensiveForm: () => model.extensiveForm(),
    solve: (limits, method) => solveTwoStage(model, { ...limits, ...method }),
  };
}
