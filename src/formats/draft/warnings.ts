// Collects what a reader or writer must tell its user, one warning for each kind however often it occurs.

/** Something in a file that other solvers may take differently, or that a format can't hold as it is. */
export interface FileWarning {
  /** Says what was found, what was done about it, and how to get another outcome. */
  readonly message: string;
  /** The first line at which it was found, from 1, if one line is the cause. */
  readonly line: number | undefined;
}

export class Warnings {
  private readonly byKind = new Map<string, { readonly first: FileWarning; repeats: number }>();

  add(kind: string, line: number | undefined, message: () => string): void {
    const known = this.byKind.get(kind);
    if (known === undefined) this.byKind.set(kind, { first: { message: message(), line }, repeats: 0 });
    else known.repeats++;
  }

  report(onWarning: ((warning: FileWarning) => void) | undefined): void {
    for (const { first, repeats } of this.byKind.values()) {
      onWarning?.(repeats === 0 ? first : { ...first, message: `${first.message} (${repeats} more like it.)` });
    }
  }
}
