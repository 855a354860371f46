import { execFileSync } from "node:child_process";
import { expect, it } from "vitest";

it("runs the facility location example", () => {
  const output = execFileSync(process.execPath, ["examples/facility-location.js"], { encoding: "utf8" });
  expect(output.trim().split("\n")).toEqual([
    "One forecast: open Luton, Perth at a cost of 1105.0",
    "On average: open Luton, Perth at a cost of 1200.9",
    "At worst: open Derby, Luton, Perth at a cost of 1620.0",
  ]);
});
