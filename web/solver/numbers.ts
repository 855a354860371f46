// Numbers as the solver's views show them.

/** Rounded enough to hide the noise of floating point. A missing number is a dash. */
export function shown(value: number | null | undefined, digits: number = 10): string {
  if (value === null || value === undefined) return "–";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  return String(Number.isSafeInteger(value) ? value : Number(value.toPrecision(digits)));
}
