// Time and peak memory on generated programs of a hundred thousand and a million nonzeros: node bench/large.js
// Each solve has a process of its own: node bench/large.js KIND NONZEROS [SOLVER [ALGORITHM]]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { generate } from "./lib/linear-families.js";
import { loadSolver } from "./lib/peers.js";
import { printTable } from "./lib/stats.js";

const [kind, size, solver = "clearcut", algorithm] = process.argv.slice(2);
if (kind === undefined) {
  const table = [
    ["program", "rows", "columns", "nonzeros", "algorithm", "status", "iterations", "seconds", "CPU s", "peak MB"],
  ];
  for (const name of ["transportation", "staircase"]) {
    for (const method of ["auto", "barrier"]) {
      for (const nonzeros of ["1e5", "1e6"]) {
        const command = [fileURLToPath(import.meta.url), name, nonzeros, solver, method];
        table.push(JSON.parse(execFileSync(process.execPath, command)));
      }
    }
  }
  printTable(table);
} else {
  const problem = generate(kind, Number(size));
  const solve = (await loadSolver(solver))(problem, { timeLimit: 300, algorithm });
  const before = process.cpuUsage();
  const { status, iterations, seconds } = solve();
  const { user, system } = process.cpuUsage(before);
  const shape = [kind, problem.rowCount, problem.columnCount, problem.columns.value.length];
  const times = [seconds, (user + system) / 1e6].map((time) => time.toFixed(2));
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(JSON.stringify([...shape, algorithm ?? "auto", status, iterations, ...times, megabytes]));
}
