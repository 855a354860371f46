import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { InputError, Random } from "../../../src/model/index.js";
import { membersOf } from "../../../src/pooling/design.js";
import {
  readDesign,
  readPoolResults,
  readSampleSheet,
  readScenarios,
  readWellMap,
} from "../../../src/pooling/lab/index.js";
import { SQUARE } from "./designs.js";

const SLIPS = ["", ",", ";", "\t", " ", "\n", '"', "[", "]", "0", "1", "2", ".", "x", "-", "#"];
const ROUNDS = 200;
const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), "utf8");
const design = (text: string) => membersOf(readDesign(text).design);

test.each<[string, (text: string) => unknown]>([
  [fixture("design-v1.json"), design],
  [fixture("design-v1.csv"), design],
  ["Title\nid,well,P1,P2\na,A1,1,0\nb,B1,1,1\nc,C1,0,1", design],
  ["[[1 0 1]\n [0 1 1]]", design],
  ["1.1\n.11", design],
  ["1,2\n3\n2,3", design],
  ["pool,samples\n1,a b\n2,b c", design],
  ["id,well,volume\n007,A1,5\n8,B1,6", readSampleSheet],
  [",1,2,3,4,5,6\nA,a,b\nB,c", readSampleSheet],
  ["a,A1\nb,B1", readSampleSheet],
  ["scenario,ids\nx,1 2\ny,3", (text) => readScenarios(text, SQUARE.samples)],
  ["pool,well\nP1,A1\nNTC,H12", (text) => readWellMap(text, SQUARE)],
  ["P1,+\nP2,-", (text) => readPoolResults(text, SQUARE)],
])("any damage to %j gives a reading or an InputError", (clean, read) => {
  const random = new Random(5);
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    let text = clean;
    for (let slips = 1 + random.below(3); slips > 0; slips--) {
      const at = random.below(text.length + 1);
      const lost = random.next() < 0.1 ? random.below(text.length) : random.below(2);
      text = text.slice(0, at) + SLIPS[random.below(SLIPS.length)] + text.slice(at + lost);
    }
    try {
      read(text);
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(JSON.stringify(text), { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});

test("no lost or stray character, and no cut, makes a positive or failed pool negative", () => {
  const clean =
    "Well,Sample,Target,Cq\nA1,P1,N1,24.5\nA1,P1,RP,26.1\nA2,P2,N1,NaN\nA2,P2,RP,NaN\nA3,P3,N1,NaN\nA3,P3,RP,25.2\n";
  const negativesIn = (text: string) => {
    try {
      const { readings } = readPoolResults(text, SQUARE, { ctCutoff: 37, targets: ["N1"], control: "RP" });
      return [...readings.keys()].filter((id) => readings.get(id) === "negative");
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  };
  expect(negativesIn(clean)).toEqual(["P3"]);
  for (let at = 0; at < clean.length; at++) {
    const [before, after] = [clean.slice(0, at), clean.slice(at)];
    for (const text of [before, before + after.slice(1), ...SLIPS.map((slip) => before + slip + after)]) {
      expect(
        negativesIn(text).filter((id) => id !== "P3"),
        text,
      ).toEqual([]);
    }
  }
});
