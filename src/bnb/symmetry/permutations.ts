// Permutations of the columns, each stored by the columns that it moves.

export interface Permutation {
  readonly moved: Int32Array;
  /** Where each of `moved` goes. */
  readonly images: Int32Array;
}

/**
 * Permutes a point so that `leader` takes the value of a wanted column, using any of the permutations in turn. Leaves
 * the point as it is if they lead to no such column.
 */
export function bringTo(
  leader: number,
  isWanted: (column: number) => boolean,
  permutations: readonly Permutation[],
  point: Float64Array,
): void {
  const stepsFrom = new Map<number, { readonly to: number; readonly by: Permutation }[]>();
  if (isWanted(leader)) return;
  for (const by of permutations) {
    by.moved.forEach((column, k) => {
      if (!stepsFrom.has(column)) stepsFrom.set(column, []);
      stepsFrom.get(column)!.push({ to: by.images[k], by });
    });
  }
  // A breadth-first search: a map's iterator also visits the keys that are added meanwhile.
  const reached = new Map<number, { readonly from: number; readonly by: Permutation } | undefined>();
  reached.set(leader, undefined);
  for (const column of reached.keys()) {
    if (isWanted(column)) {
      for (let step = reached.get(column); step !== undefined; step = reached.get(step.from)) apply(step.by, point);
      return;
    }
    for (const { to, by } of stepsFrom.get(column) ?? []) if (!reached.has(to)) reached.set(to, { from: column, by });
  }
}

/** Each column takes the value of its image. */
function apply({ moved, images }: Permutation, point: Float64Array): void {
  const values = Float64Array.from(images, (image) => point[image]);
  moved.forEach((column, k) => (point[column] = values[k]));
}
