import { expect, test } from "vitest";
import { readModel, writeModel } from "../../src/formats/index.js";
import { InputError, Model, Random } from "../../src/model/index.js";
import { AWKWARD_NAMES, flawOf, mutate, randomModel } from "./support.js";

const FORMATS = ["mps", "fixed-mps", "lp", "json"] as const;

/** The model, or the typed error. Anything else is thrown. */
function attempt(content: string | Uint8Array, exact: boolean = false): Model | InputError {
  try {
    return readModel(content, { exact });
  } catch (error) {
    if (error instanceof InputError) return error;
    throw new Error(`Reading ${JSON.stringify(content)}`, { cause: error });
  }
}

test.each(FORMATS)("a damaged %s file gives a sound model or an error with its line", (format) => {
  const outcomes = { models: 0, errors: 0 };
  for (let seed = 0; seed < 60; seed++) {
    const random = new Random(seed);
    const original = writeModel(randomModel(Model, random, { names: seed % 2 ? AWKWARD_NAMES : [] }), { format });
    for (let round = 0; round < 12; round++) {
      const text = mutate(random, original);
      const outcome = attempt(text, round % 2 === 0);
      const isError = outcome instanceof InputError;
      outcomes[isError ? "errors" : "models"]++;
      if (!isError) expect(flawOf(outcome.toProblem()), text).toBeUndefined();
      else expect(outcome.line! >= 1 && outcome.line! <= text.split(/\r\n?|\n/).length, text).toBe(true);
    }
  }
  expect(Math.min(outcomes.models, outcomes.errors)).toBeGreaterThan(20);
});

test.each(FORMATS)("a %s file that is cut off anywhere is refused", (format) => {
  for (let seed = 0; seed < 2; seed++) {
    const text = writeModel(randomModel(Model, new Random(seed)), { format }).trimEnd();
    const accepted = Array.from(text, (_, end) => text.slice(0, end)).filter(
      (start) => attempt(start) instanceof Model,
    );
    expect(accepted).toEqual([]);
  }
});

test("random bytes are refused", () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const start = Array.from(["", "NAME", "min ", "{", "\xff\xfe"][round % 5], (character) => character.charCodeAt(0));
    const noise = Array.from({ length: random.below(60) }, () => random.below(256));
    expect(attempt(Uint8Array.from([...start, ...noise]))).toBeInstanceOf(InputError);
  }
});
