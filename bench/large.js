// Time and peak memory on generated programs of a hundred thousand and a million nonzeros: node bench/large.js
// Each solve has a process of its own: node bench/large.js KIND NONZEROS [SOLVER]
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ProblemBuilder, Random } from "../dist/model/index.js";
import { loadSolver } from "./lib/peers.js";
import { printTable } from "./lib/stats.js";

const GENERATORS = {
  /** Every source may ship to every sink, at a cost of their distance. */
  transportation(nonzeros, builder, random) {
    const side = Math.round(Math.sqrt(nonzeros / 2));
    const place = () => [random.below(1000), random.below(1000)];
    const sources = Array.from({ length: side }, () => [builder.addRow(-Infinity, 60 + random.below(100)), ...place()]);
    const sinks = Array.from({ length: side }, () => [builder.addRow(50 + random.below(100), Infinity), ...place()]);
    for (const [source, x, y] of sources) {
      for (const [sink, u, v] of sinks) {
        const column = builder.addColumn(1 + Math.round(Math.hypot(x - u, y - v)), 0, Infinity);
        builder.addEntry(source, column, 1);
        builder.addEntry(sink, column, 1);
      }
    }
  },

  /** Production planning: each period makes products on shared machines, and carries stock into the next. */
  staircase(nonzeros, builder, random) {
    const [products, machines, machinesPerProduct] = [40, 10, 3];
    let stocks = [];
    for (let period = 0; period < nonzeros / (products * (4 + machinesPerProduct)); period++) {
      const capacities = Array.from({ length: machines }, () => builder.addRow(-Infinity, 800 + random.below(500)));
      stocks = Array.from({ length: products }, (_, product) => {
        const demand = 10 + random.below(30);
        const balance = builder.addRow(demand, demand);
        const made = builder.addColumn(5 + 10 * random.next(), 0, Infinity);
        const bought = builder.addColumn(40 + 10 * random.next(), 0, Infinity);
        const stock = builder.addColumn(0.5 + random.next(), 0, 100);
        for (let use = 0; use < machinesPerProduct; use++) {
          builder.addEntry(capacities[(product + 3 * use) % machines], made, 1 + 3 * random.next());
        }
        builder.addEntry(balance, made, 1);
        builder.addEntry(balance, bought, 1);
        builder.addEntry(balance, stock, -1);
        if (period > 0) builder.addEntry(balance, stocks[product], 1);
        return stock;
      });
    }
  },
};

const [kind, size, solver = "clearcut"] = process.argv.slice(2);
if (kind === undefined) {
  const table = [["program", "rows", "columns", "nonzeros", "status", "iterations", "seconds", "peak MB"]];
  for (const name of Object.keys(GENERATORS)) {
    for (const nonzeros of ["1e5", "1e6"]) {
      table.push(JSON.parse(execFileSync(process.execPath, [fileURLToPath(import.meta.url), name, nonzeros])));
    }
  }
  printTable(table);
} else {
  const builder = new ProblemBuilder();
  GENERATORS[kind](Number(size), builder, new Random(1));
  const problem = builder.build();
  const { status, iterations, seconds } = (await loadSolver(solver))(problem, { timeLimit: 300 })();
  const { rowCount, columnCount, columns } = problem;
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  console.log(
    JSON.stringify([
      kind,
      rowCount,
      columnCount,
      columns.value.length,
      status,
      iterations,
      seconds.toFixed(2),
      megabytes,
    ]),
  );
}
