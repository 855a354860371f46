// Plots the best solution and the proven bound of a trace against counted work, which is the same in every run.
import type { TraceEvent } from "../../model/index.js";
import { type Attributes, drawing, element, FAINT, INK, label, legend, shortNumber } from "./svg.js";

interface Point {
  readonly work: number;
  readonly value: number;
}

const TITLE = "Best solution and bound";
const SOLUTION_LINE = { stroke: "#009e73", "stroke-width": 2, fill: "none" };
const BOUND_LINE = { ...SOLUTION_LINE, stroke: "#0072b2", "stroke-dasharray": "6 3" };
const [WIDTH, HEIGHT] = [640, 360];
const [LEFT, RIGHT, TOP, BOTTOM] = [100, 610, 44, 312];

/** An SVG plot of how the best solution and the bound close in on each other. */
export function renderBoundsSvg(events: Iterable<TraceEvent>): string {
  const { solutions, bounds, lastWork } = collectSeries(events);
  const values = [...solutions, ...bounds].map((point) => point.value);
  if (values.length === 0) return drawing(TITLE, WIDTH, 44, [label(20, 26, "The trace has no solution and no bound.")]);
  let least = values.reduce((a, b) => Math.min(a, b));
  let most = values.reduce((a, b) => Math.max(a, b));
  const padding = Math.max((most - least) / 20, Math.max(1, Math.abs(most)) * 1e-6);
  least -= padding;
  most += padding;
  const x = (work: number): number => LEFT + ((RIGHT - LEFT) * work) / lastWork;
  const y = (value: number): number => BOTTOM - ((BOTTOM - TOP) * (value - least)) / (most - least);

  const staircase = (points: readonly Point[], style: Attributes): string[] => {
    if (points.length === 0) return [];
    // Of the steps within one pixel only the last is drawn, which keeps the image small however long the trace.
    const pixels = new Map(points.map(({ work, value }) => [Math.round(x(work)), Math.round(y(value))]));
    const [cx, cy] = [Math.round(x(points[0].work)), Math.round(y(points[0].value))];
    const d = `M${cx} ${cy}${Array.from(pixels, ([across, down]) => `H${across}V${down}`).join("")}H${RIGHT}`;
    return [element("path", { d, ...style }), element("circle", { cx, cy, r: 3, fill: style.stroke })];
  };

  return drawing(TITLE, WIDTH, HEIGHT, [
    ...legend(LEFT, 24, { "best solution": sample(SOLUTION_LINE), bound: sample(BOUND_LINE) }),
    ...ticks(least, most).flatMap((value) => [
      element("line", { x1: LEFT, x2: RIGHT, y1: y(value), y2: y(value), stroke: FAINT, "stroke-width": 0.5 }),
      label(LEFT - 8, y(value) + 4, shortNumber(value, 10), "end"),
    ]),
    ...ticks(0, lastWork).map((work) => label(x(work), BOTTOM + 18, abbreviated(work), "middle")),
    element("path", { d: `M${LEFT} ${TOP}V${BOTTOM}H${RIGHT}`, stroke: INK, fill: "none" }),
    label((LEFT + RIGHT) / 2, HEIGHT - 10, "work", "middle"),
    ...staircase(bounds, BOUND_LINE),
    ...staircase(solutions, SOLUTION_LINE),
  ]);
}

function sample(style: Attributes): (x: number, y: number) => string {
  return (x, y) => element("path", { d: `M${x - 10} ${y}h20`, ...style });
}

function collectSeries(events: Iterable<TraceEvent>): { solutions: Point[]; bounds: Point[]; lastWork: number } {
  const solutions: Point[] = [];
  const bounds: Point[] = [];
  let lastWork = 1;
  const extend = (series: Point[], work: number, value: number | null): void => {
    if (value !== null && Number.isFinite(value) && value !== series.at(-1)?.value) series.push({ work, value });
  };
  for (const event of events) {
    lastWork = Math.max(lastWork, event.work);
    if (event.type === "incumbent" || event.type === "benders-round") extend(solutions, event.work, event.objective);
    if (event.type === "benders-round") extend(bounds, event.work, event.bound);
    if (event.type === "node") extend(bounds, event.work, event.globalBound);
  }
  return { solutions, bounds, lastWork };
}

/** At most seven round values in the range, 1, 2 or 5 times a power of ten apart. */
function ticks(least: number, most: number): number[] {
  const [digits, exponent] = ((most - least) / 6).toExponential().split("e");
  const step = Number(`${[1, 2, 5].find((round) => round >= Number(digits)) ?? 10}e${exponent}`);
  const first = Math.ceil(least / step);
  return Array.from({ length: 7 }, (_, k) => (first + k) * step).filter((value) => value <= most);
}

function abbreviated(work: number): string {
  const [unit, suffix] = work >= 1e9 ? [1e9, "G"] : work >= 1e6 ? [1e6, "M"] : work >= 1e3 ? [1e3, "k"] : [1, ""];
  return shortNumber(work / unit) + suffix;
}
