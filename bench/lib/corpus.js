// The folders of public test problems, each with its answers in expected.csv.
import { readFileSync } from "node:fs";

/** The rows of a folder's expected.csv as { name, path, rows, status, objective }. */
export function listProblems(shared, folder) {
  const [header, ...lines] = readFileSync(`${shared}/corpus/${folder}/expected.csv`, "utf8").trim().split(/\r?\n/);
  const keys = header.split(",");
  return lines.map((line) => {
    const row = Object.fromEntries(line.split(",").map((cell, k) => [keys[k], cell]));
    return {
      name: row.name,
      path: `${shared}/corpus/${folder}/${row.name}.mps.gz`,
      rows: Number(row.rows),
      status: row.status,
      objective: row.objective === "" ? null : Number(row.objective),
    };
  });
}

export function isClose(value, expected, tolerance = 1e-6) {
  return Math.abs(value - expected) <= tolerance * Math.max(1, Math.abs(expected));
}
