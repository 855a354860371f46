// Linear expressions, of which a variable is the simplest.
//
// An expression never changes. `plus`, `minus` and `times` take constant time, since the result only points to its
// operands. The graph that they form is multiplied out when the expression is used, in time linear in its size.
import { add, multiply } from "./arithmetic.js";
import type { Interval, VariableType } from "./descriptions.js";
import { describeValue, ModelError } from "./errors.js";
import { isIterable } from "./options.js";
import { MOST_SHOWN, showAs, sumText } from "./printing.js";

/** A coefficient and a variable. */
export type Term = readonly [coefficient: number, variable: Variable];

/** A sum, as pairs of a coefficient and a variable. The coefficients of a repeated variable add up. */
export type Terms = Iterable<Term>;

/** A term as TypeScript infers `[2, x]` when nothing says that it is a pair. Its shape is checked at run time. */
export type InferredTerm = readonly (number | Expression)[];

/** Whatever stands for a linear expression: a number, a variable, an expression, or `[coefficient, variable]` pairs. */
export type Linear = number | Expression | Iterable<InferredTerm>;

/** A constant plus variables times coefficients. Get one from `sum`, or from a variable's `plus`, `minus` or `times`. */
export abstract class Expression {
  /** The part that has no variable. */
  abstract get constant(): number;

  /** Each variable once, in order of appearance. A coefficient that is zero is left out. */
  get terms(): Term[] {
    const { variables, coefficients } = multiplyOut(this);
    const sums = new Map<Variable, number>();
    variables.forEach((variable, k) => sums.set(variable, add(sums.get(variable) ?? 0, coefficients[k])));
    return Array.from(sums, ([variable, value]): Term => [value, variable]).filter(([value]) => value !== 0);
  }

  /** A new expression: this one plus the other. */
  plus(other: Linear): Expression {
    return joined("plus", this, 1, other, arguments.length);
  }

  /** A new expression: this one minus the other. */
  minus(other: Linear): Expression {
    return joined("minus", this, -1, other, arguments.length);
  }

  /** A new expression: this one times a number. */
  times(factor: number): Expression {
    if (typeof factor === "number")
      return this instanceof Variable ? new Multiple(factor, this) : new Combination([this], [factor], 0);
    throw new ModelError(
      `times: ${textOf(this)} can only be multiplied by a number, not by ${describeValue(factor)}. ` +
        "For a binary variable times an expression, use model.product.",
    );
  }

  /** Such as "2 x - y + 3". */
  toString(): string {
    return sumText(this.terms, this.constant, Infinity);
  }
}

/** What a variable asks of its model. */
export interface VariableOwner {
  columnName(column: number): string;
  columnBounds(column: number): Interval;
  columnType(column: number): VariableType;
  columnCost(column: number): number;
}

/** A variable of one model. Get one from `model.addVariable`, `model.addVariables` or `model.variable`. */
export class Variable extends Expression {
  /** Its place among the model's variables, from 0. */
  readonly index: number;
  private readonly variableOf: VariableOwner;

  /** @internal */
  constructor(owner: VariableOwner, index: number) {
    super();
    this.index = index;
    this.variableOf = owner;
  }

  /** The given name, or `x1`, `x2` and so on. */
  get name(): string {
    return this.variableOf.columnName(this.index);
  }

  /** Its lower bound, or `-Infinity`. */
  get lower(): number {
    return this.variableOf.columnBounds(this.index).lower;
  }

  /** Its upper bound, or `Infinity`. */
  get upper(): number {
    return this.variableOf.columnBounds(this.index).upper;
  }

  /** Its type. In a model that was read from a file, an integer within 0 and 1 is `binary`. */
  get type(): VariableType {
    return this.variableOf.columnType(this.index);
  }

  /** Its coefficient in the objective. */
  get cost(): number {
    return this.variableOf.columnCost(this.index);
  }

  /** Always 0. */
  get constant(): number {
    return 0;
  }

  /** Its name, which stands for it in JSON. */
  toJSON(): string {
    return this.name;
  }

  /** @internal */
  belongsTo(owner: object): boolean {
    return this.variableOf === owner;
  }
}

/** A number times a variable. It is by far the commonest expression, so it is kept small. */
class Multiple extends Expression {
  readonly factor: number;
  readonly variable: Variable;

  constructor(factor: number, variable: Variable) {
    super();
    this.factor = factor;
    this.variable = variable;
  }

  get constant(): number {
    return 0;
  }
}

/** A weighted sum of variables and of other combinations. */
class Combination extends Expression {
  readonly parts: readonly Expression[];
  readonly factors: readonly number[];
  /** Whether every part is a variable. */
  readonly isFlat: boolean = true;
  /** Scratch space for `multiplyOut`, and zero otherwise. */
  unvisitedUses = 0;
  weight = 0;
  private readonly offset: number;

  /** It takes the lists over. */
  constructor(parts: Expression[], factors: number[], constant: number) {
    super();
    for (let k = 0; k < parts.length; k++) {
      const part = parts[k];
      if (part instanceof Variable) continue;
      if (part instanceof Multiple) {
        parts[k] = part.variable;
        factors[k] = multiply(factors[k], part.factor);
      } else if (part instanceof Combination) {
        this.isFlat = false;
        if (part.offset !== 0) constant = add(constant, multiply(factors[k], part.offset));
      }
    }
    this.parts = parts;
    this.factors = factors;
    this.offset = constant + 0;
  }

  get constant(): number {
    return this.offset;
  }
}

function joined(caller: string, left: Expression, factor: number, right: unknown, count: number): Expression {
  if (count > 1) throw new ModelError(`${caller}: give one operand. To add up several, use sum.`);
  if (typeof right === "number") return new Combination([left], [1], factor * right);
  return new Combination([left, expressionOf(caller, right)], [1, factor], 0);
}

/** `linear` should be a `Linear`. */
export function expressionOf(caller: string, linear: unknown): Expression {
  if (linear instanceof Expression) return linear;
  return typeof linear === "number" ? new Combination([], [], linear) : sumOfPairs(caller, linear);
}

function sumOfPairs(caller: string, pairs: unknown): Expression {
  if (!isIterable(pairs)) throw notLinear(caller, pairs);
  const terms = Array.from(pairs, (pair) => checkedPair(caller, pair));
  return new Combination(
    terms.map(([, part]) => part),
    terms.map(([factor]) => factor),
    0,
  );
}

function checkedPair(caller: string, pair: unknown): readonly [number, Expression] {
  if (isPair(pair) && typeof pair[0] === "number" && pair[1] instanceof Expression) return pair as [number, Expression];
  throw notTerms(caller);
}

/** The sum of numbers, variables, expressions and `[coefficient, variable]` pairs. */
export function sum(items: Iterable<Linear | InferredTerm>): Expression;
/** The sum of what `term` gives for each item, such as `sum(foods, (food) => eat.at(food).times(price[food]))`. */
export function sum<Item>(
  items: Iterable<Item>,
  term: (item: Item, index: number) => Linear | InferredTerm,
): Expression;
export function sum(items: Iterable<unknown>, term?: (item: unknown, index: number) => unknown): Expression {
  if (!isIterable(items) || (term !== undefined && typeof term !== "function")) {
    throw new ModelError("sum: give a list, as in sum([x, y]), or a list and a function of its items.");
  }
  if (items instanceof Map && term === undefined) {
    throw new ModelError(
      "sum: a Map's keys would be taken for coefficients. Give map.values(), or a function of its entries.",
    );
  }
  const parts: Expression[] = [];
  const factors: number[] = [];
  let constant = 0;
  let index = 0;
  for (const item of items) {
    const operand = term === undefined ? item : term(item, index++);
    if (operand instanceof Multiple) {
      parts.push(operand.variable);
      factors.push(operand.factor);
    } else if (typeof operand === "number") {
      constant = add(constant, operand);
    } else if (Array.isArray(operand) && typeof operand[0] === "number") {
      parts.push(checkedPair("sum", operand)[1]);
      factors.push(operand[0]);
    } else {
      parts.push(expressionOf("sum", operand));
      factors.push(1);
    }
  }
  return new Combination(parts, factors, constant);
}

/**
 * The terms of an expression, repeats and zeros included. Unless it is a plain sum of terms, `onSum` is shown each sum that
 * it was built from, once, with the number of times that it counts in the whole. It must multiply out nothing itself.
 */
export function multiplyOut(
  root: Expression,
  onSum?: (part: Expression, weight: number) => void,
): { variables: readonly Variable[]; coefficients: readonly number[] } {
  if (!(root instanceof Combination)) return multiplyOut(new Combination([root], [1], 0));
  if (root.isFlat) return { variables: root.parts as Variable[], coefficients: root.factors };
  // A combination may be used many times over, as in `e = e.plus(e.times(0.05))`. Its uses are counted first, so that
  // it can be expanded once, at its last use, with the sum of their weights.
  const stack: Expression[] = [root];
  for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
    if (!(node instanceof Combination) || node.unvisitedUses++ > 0 || node.isFlat) continue;
    for (const part of node.parts) if (part instanceof Combination) stack.push(part);
  }
  const variables: Variable[] = [];
  const coefficients: number[] = [];
  const weights = [1];
  for (let node: Expression | undefined = root; node !== undefined; node = stack.pop()) {
    const weight = weights.pop()!;
    if (!(node instanceof Combination)) {
      variables.push(node as Variable);
      coefficients.push(weight);
      continue;
    }
    node.weight = add(node.weight, weight);
    if (--node.unvisitedUses > 0) continue;
    onSum?.(node, node.weight);
    for (let k = node.parts.length - 1; k >= 0; k--) {
      stack.push(node.parts[k]);
      weights.push(multiply(node.weight, node.factors[k]));
    }
    node.weight = 0;
  }
  return { variables, coefficients };
}

export function isPair(value: unknown): value is readonly [unknown, unknown] {
  return Array.isArray(value) && value.length === 2;
}

export function notLinear(place: string, value: unknown): ModelError {
  return new ModelError(
    `${place}: expected a number, a variable, an expression or [coefficient, variable] pairs, not ${describeValue(value)}.`,
  );
}

export function notTerms(place: string): ModelError {
  return new ModelError(
    `${place}: terms are a list of [coefficient, variable] pairs, such as [[2, x], [1, y]]. To add up a list, use sum.`,
  );
}

function textOf(expression: Expression): string {
  return sumText(expression.terms, expression.constant, MOST_SHOWN);
}

showAs(Expression.prototype, textOf);
