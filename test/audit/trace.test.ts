import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readTrace, renderBoundsSvg, renderTreeDot, renderTreeSvg, traceWriter } from "../../src/audit/index.js";
import { InputError, type NodeEvent, OptionError, type TraceEvent } from "../../src/model/index.js";

const TEXT = readFileSync(new URL("fixtures/trace-v1.jsonl", import.meta.url), "utf8");
const EVENTS = readTrace(TEXT);

function node(id: number, parent: number | null, changes: Partial<NodeEvent> = {}): TraceEvent {
  const rest = { depth: 0, branch: null, bound: null, globalBound: null, work: id };
  return { type: "node", id, parent, outcome: "branched", ...rest, ...changes };
}

describe("JSON Lines", () => {
  test("version 1 holds every kind of event, and is written back byte for byte", () => {
    expect(new Set(EVENTS.map(({ type }) => type)).size).toBe(7);
    let text = "";
    EVENTS.forEach(traceWriter((line) => (text += line)));
    expect(text).toBe(TEXT);
  });

  test("a byte-order mark, CRLF and blank lines change nothing", () => {
    expect(readTrace(`\uFEFF${TEXT.replaceAll("\n", " \r\n\r\n")}`)).toEqual(EVENTS);
  });

  test.each([
    ["an empty file", "", 1, /isn't a trace/],
    ["a missing header", TEXT.slice(TEXT.indexOf("\n") + 1), 1, /isn't a trace/],
    ["a later version", TEXT.replace('"version":1', '"version":2'), 1, /version 2/],
    ["a line cut short", TEXT.slice(0, -10), 12, /cut short/],
    ["a field of the wrong type", TEXT.replace('"id":1', '"id":"1"'), 8, /"id" must be a number/],
    ["an unknown type", TEXT.replace('"cut"', '"constructor"'), 5, /"type" must be one of/],
    ["a missing field", TEXT.replace(',"work":40', ""), 2, /"work"/],
  ])("%s is refused with its line", (_, text, line, message) => {
    expect(() => readTrace(text)).toThrow(InputError);
    expect(() => readTrace(text)).toThrow(expect.objectContaining({ line, message: expect.stringMatching(message) }));
  });
});

describe("the tree", () => {
  test("as DOT has an edge for each decision", () => {
    const edges = [...renderTreeDot(EVENTS).matchAll(/n(\d) -> n(\d) \[label="(.*)"\]/g)].map((edge) => edge.slice(1));
    expect(edges).toEqual([
      ["0", "1", "tables >= 2"],
      ["0", "2", "tables <= 1"],
      ["2", "3", "chairs >= 5"],
      ["2", "4", "chairs <= 4"],
    ]);
  });

  test("as SVG has each child below its parent, and no two in one place", () => {
    const svg = renderTreeSvg(EVENTS);
    const edges = [...svg.matchAll(/<line x1="(.*)" y1="(.*)" x2="(.*)" y2="(.*?)"/g)].map((e) =>
      e.slice(1).map(Number),
    );
    expect(edges.map(([, top, , bottom]) => bottom > top)).toEqual([true, true, true, true]);
    expect(new Set(edges.map(([, , x, y]) => `${x} ${y}`)).size).toBe(4);
    expect(svg.match(/data-order="\d"/g)).toHaveLength(5);
  });

  test("becomes a forest when ids start again", () => {
    const dot = renderTreeDot([node(0, null), node(1, 0), node(0, null), node(1, 0)]);
    expect(dot.match(/n\d -> n\d/g)).toEqual(["n0 -> n1", "n2 -> n3"]);
  });

  test("is cut to size and says so, however deep", () => {
    const chain = Array.from({ length: 20_000 }, (_, id) => node(id, id === 0 ? null : id - 1));
    expect(renderTreeSvg(chain)).toContain("the first 1000 of 20000 nodes");
    expect(renderTreeSvg(chain, { maxNodes: Infinity }).match(/data-order/g)).toHaveLength(20_000);
    expect(() => renderTreeDot(chain, { maxNodes: -1 })).toThrow(OptionError);
  });

  test("keeps names as text", () => {
    const events = [node(0, null), node(1, 0, { branch: '"]\\<b>&lt;\u0001' })];
    expect(renderTreeSvg(events)).toContain("&#34;]\\&#60;b&#62;&#38;lt; </text>");
    expect(renderTreeDot(events)).toContain(String.raw`[label="\"]\\<b>&amp;lt; "];`);
  });
});

describe("the plot of the bounds", () => {
  const heights = (svg: string) =>
    [...svg.matchAll(/<path d="(M\d+ \d+(?:H\d+V\d+)+)H/g)].map(([, d]) => d.match(/(?<=V)\d+/g)!.map(Number));

  test("has a bound that falls and a solution that rises to meet it", () => {
    const [bound, solution] = heights(renderBoundsSvg(EVENTS));
    // Heights count downwards. The values are 21, 20.5, 20.25 and 20, and then 18 and 20.
    const unit = (solution[0] - bound[0]) / 3;
    [0, 0.5, 0.75, 1].forEach((fall, k) => expect((bound[k] - bound[0]) / unit).toBeCloseTo(fall, 1));
    expect(solution.at(-1)).toBe(bound.at(-1));
  });

  test("stays small and finite", () => {
    const many = Array.from({ length: 20_000 }, (_, id) => node(id, null, { globalBound: id }));
    expect(renderBoundsSvg(many).length).toBeLessThan(10_000);
    for (const events of [[], [node(0, null, { globalBound: 0 })], [node(0, null, { globalBound: 1e300 })]]) {
      expect(renderBoundsSvg(events) + renderTreeSvg(events)).not.toMatch(/NaN|Infinity/);
    }
  });
});
