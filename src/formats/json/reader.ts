// Reads clearcut's JSON form of a model. A key that it doesn't know is an error, so a misspelling never goes unnoticed.
import { describeValue, KIND_OF_TYPE, type Problem, type VariableType } from "../../model/index.js";
import { Draft, type DraftOptions, NOT_FOUND, type SetMember } from "../draft/index.js";
import type { Figure } from "../text/index.js";
import { JsonCursor, type KeyReaders, type Mark } from "./cursor.js";
import { FORMAT, VERSION } from "./version.js";

const USES_VARIABLES = ["objective", "constraints", "sos"];

export function readJson(text: string, options: DraftOptions = {}): Problem {
  return new JsonReader(text, options.exact).read().finish(options);
}

class JsonReader {
  private readonly json: JsonCursor;
  private readonly draft: Draft;

  constructor(text: string, exact: boolean | undefined) {
    this.json = new JsonCursor(text, exact);
    this.draft = new Draft(this.json);
  }

  read(): Draft {
    const { json, draft } = this;
    const readers: KeyReaders = {
      format: () => this.choice("format", [FORMAT]),
      version: () => this.checkVersion(),
      sense: () => (draft.sense = this.choice("sense", ["minimize", "maximize"]) === "minimize" ? 1 : -1),
      name: () => (draft.name = json.string()),
      variables: () => json.array(() => this.readVariable()),
      objective: () => this.readObjective(),
      constraints: () => json.array(() => this.readConstraint()),
      sos: () => json.array(() => this.readSet()),
    };
    this.readInOrder(readers);
    return draft;
  }

  /** The keys may come in any order. One that comes before what it depends on is passed over, and read at the end. */
  private readInOrder(readers: KeyReaders): void {
    const { json } = this;
    const start = json.mark();
    const done = new Set<string>();
    const postponed = new Map<string, Mark>();
    json.entries((key) => {
      const needs = ["format", "version", ...(USES_VARIABLES.includes(key) ? ["variables"] : [])];
      if (
        Object.hasOwn(readers, key) &&
        (key === "format" || needs.every((other) => other === key || done.has(other)))
      ) {
        done.add(key);
        return readers[key]();
      }
      postponed.set(key, json.mark());
      return json.skip();
    });
    json.expectEnd();
    for (const key of new Set([...Object.keys(readers), ...postponed.keys()])) {
      if (done.has(key)) continue;
      json.seek(postponed.get(key) ?? start);
      if (!Object.hasOwn(readers, key)) json.refuseKey(key, Object.keys(readers));
      if (postponed.has(key)) readers[key]();
      else this.checkOptional(key);
    }
  }

  private checkOptional(key: string): void {
    const { draft } = this;
    if (key === "version") draft.fail(`The model has no version. Add "version": ${VERSION}.`);
    if (key === "sense") draft.fail(`The model has no sense. Add "sense": "minimize" or "sense": "maximize".`);
    if (key !== "format") return;
    draft.fail(
      `This JSON isn't marked as a model. Add "format": "${FORMAT}" if it is one; ` +
        "a model for yalps or javascript-lp-solver goes to clearcut/compat instead.",
    );
  }

  private checkVersion(): void {
    const version = this.json.figure();
    if (version === VERSION) return;
    this.draft.fail(`The model has version ${version}, and this clearcut reads version ${VERSION}. Update clearcut.`);
  }

  private readVariable(): void {
    const { json, draft } = this;
    let name = "";
    let type = "continuous" as VariableType;
    let lower: Figure = 0;
    let upper: Figure = Infinity;
    json.object({
      name: () => (name = json.string()),
      type: () => (type = this.choice("type", Object.keys(KIND_OF_TYPE) as VariableType[])),
      lower: () => (lower = this.limit(-Infinity)),
      upper: () => (upper = this.limit(Infinity)),
    });
    if (name === "") draft.fail(`A variable has no name. Give it a "name".`);
    if (draft.columns.has(name)) draft.fail(`Two variables are named ${describeValue(name)}. Rename one.`);
    const column = draft.columnFor(name);
    draft.kind[column] = KIND_OF_TYPE[type];
    draft.setLower(column, lower);
    draft.setUpper(column, upper);
    if (type === "binary") draft.makeBinary(column);
  }

  private readObjective(): void {
    const { json, draft } = this;
    json.object({
      name: () => (draft.objectiveName = json.string()),
      terms: () => this.readPairs((coefficient, column) => draft.addCost(column, coefficient)),
      constant: () => draft.addOffset(json.figure()),
    });
  }

  private readConstraint(): void {
    const { json, draft } = this;
    const row = draft.addRow("");
    const sides: { lower?: Figure; upper?: Figure; equal?: Figure } = {};
    json.object({
      name: () => draft.nameLastRow(json.string()),
      terms: () => this.readPairs((coefficient, column) => draft.addEntry(row, column, coefficient)),
      lower: () => (sides.lower = this.limit(-Infinity)),
      upper: () => (sides.upper = this.limit(Infinity)),
      equal: () => (sides.equal = json.figure()),
      when: () => this.readCondition(row),
    });
    const { lower, upper, equal } = sides;
    if ((lower === undefined && upper === undefined) === (equal === undefined)) {
      draft.fail(`A constraint needs "lower", "upper" or both, or else "equal" alone. Correct its sides.`);
    }
    draft.setRowLower(row, equal ?? lower ?? -Infinity);
    draft.setRowUpper(row, equal ?? upper ?? Infinity);
  }

  private readCondition(row: number): void {
    const { json, draft } = this;
    const parts: { column?: number; value?: Figure } = {};
    json.object({ variable: () => (parts.column = this.column()), is: () => (parts.value = json.figure()) });
    if (parts.column === undefined || parts.value === undefined) {
      return draft.fail(`The condition is incomplete. Write it as "when": {"variable": "open", "is": 1}.`);
    }
    draft.addCondition(row, parts.column, parts.value);
  }

  private readSet(): void {
    const { json, draft } = this;
    const { line } = json.mark();
    const members: SetMember[] = [];
    const parts: { name?: string; type?: Figure } = {};
    json.object({
      name: () => (parts.name = json.string()),
      type: () => (parts.type = json.figure()),
      members: () => this.readPairs((weight, column) => members.push({ column, weight: Number(weight) })),
    });
    if (parts.type !== 1 && parts.type !== 2) return draft.fail(`A special ordered set needs a "type" of 1 or 2.`);
    draft.addSet(parts.name ?? "", parts.type, members, line);
  }

  private readPairs(use: (figure: Figure, column: number) => unknown): void {
    const { json } = this;
    json.array(() => {
      json.expect("[", `a pair such as [2, "x"]`);
      const figure = json.figure();
      json.expect(",");
      use(figure, this.column());
      json.expect("]");
    });
  }

  private column(): number {
    const name = this.json.string();
    const column = this.draft.columns.find(name);
    if (column !== NOT_FOUND) return column;
    this.draft.fail(`There is no variable ${describeValue(name)}. Check its spelling, or add it to "variables".`);
  }

  /** JSON has no infinity, so `null` stands for no limit. */
  private limit(none: number): Figure {
    return this.json.take("null") ? none : this.json.figure();
  }

  private choice<Choice extends string>(key: string, choices: readonly Choice[]): Choice {
    const text = this.json.string();
    return (
      choices.find((choice) => choice === text.trim().toLowerCase()) ??
      this.draft.fail(`"${key}" is ${describeValue(text)}. It must be ${choices.map(describeValue).join(" or ")}.`)
    );
  }
}
