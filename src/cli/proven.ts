// What a certificate proves, in words. It stands apart from certificate.ts so that `verify` loads no solver.
import { parseRational, type Proven, toNumber } from "../audit/index.js";
import { countOf, formatNumber } from "../model/index.js";

/** Longer fractions, and further assumptions, are left to `--json`. */
const LONGEST_FRACTION = 60;
const ASSUMPTIONS_SHOWN = 20;

export function describeProven({ claim, objective, lowerBound, upperBound, assumptions }: Proven): string {
  const lines = [`It proves that the model is ${claim}.`];
  if (claim === "optimal") {
    const rounded = formatNumber(objective, 15);
    const exact =
      lowerBound !== rounded && `${lowerBound}`.length <= LONGEST_FRACTION ? ` (exactly ${lowerBound})` : "";
    lines[0] = `It proves that the optimum is ${rounded}${exact}.`;
  } else if (claim === "bounds") {
    lines[0] = `It proves that the optimum is between ${inBrief(lowerBound, "-")} and ${inBrief(upperBound, "")}.`;
  }
  if (assumptions.length > 0) {
    lines.push(`The proof ASSUMES ${countOf(assumptions.length, "constraint")} that the model lacks:`);
    lines.push(...assumptions.slice(0, ASSUMPTIONS_SHOWN).map((assumption) => `  ${assumption}`));
    if (assumptions.length > ASSUMPTIONS_SHOWN) lines.push("  and more, which --json lists");
  }
  return `${lines.join("\n")}\n`;
}

function inBrief(exact: string | null, sign: string): string {
  return exact === null ? `${sign}infinity` : formatNumber(toNumber(parseRational(exact)!), 15);
}
