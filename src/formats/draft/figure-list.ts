import type { Figure } from "../text/index.js";

/** A list of doubles, with the written decimals of those that lost digits. */
export class FigureList {
  readonly values: number[] = [];
  readonly decimals = new Map<number, string>();

  get(index: number): Figure {
    return (this.decimals.size > 0 && this.decimals.get(index)) || this.values[index];
  }

  set(index: number, figure: Figure): void {
    this.values[index] = Number(figure);
    if (typeof figure === "string") this.decimals.set(index, figure);
    else if (this.decimals.size > 0) this.decimals.delete(index);
  }

  pop(): void {
    this.values.pop();
    this.decimals.delete(this.values.length);
  }
}
