// The tools that separators share, all describing one LP point.
import type { CutContext } from "./context.js";
import { CutBuilder } from "./cut-builder.js";
import type { Cut } from "./cut.js";
import { LpPoint } from "./lp-point.js";
import { Pairing } from "./rounding/pairing.js";
import { RowCombination } from "./rounding/row-combination.js";
import { VariableBounds } from "./variable-bounds.js";
import type { Separator as SeparatorOn } from "../../model/index.js";

export type Separator = SeparatorOn<Workspace>;

export class Workspace {
  readonly context: CutContext;
  readonly point: LpPoint;
  readonly bounds: VariableBounds;
  readonly builder: CutBuilder;
  readonly combination: RowCombination;
  readonly pairing: Pairing;
  /** Where `keep` puts cuts. */
  found: Cut[] = [];
  /** A separator starts nothing new once the run's work passes this. */
  workLimit = Infinity;

  constructor(context: CutContext) {
    this.context = context;
    this.point = new LpPoint(context);
    this.point.refresh();
    this.bounds = new VariableBounds(this.point, context.cliqueTable);
    this.builder = new CutBuilder(this.point);
    this.combination = new RowCombination(this.point, this.bounds, this.builder);
    this.pairing = new Pairing(this.point, this.builder);
  }

  get mustStop(): boolean {
    const { run } = this.context;
    return run.work > this.workLimit || run.stop !== undefined;
  }

  /** Moves to the relaxation's present optimum. */
  refresh(): void {
    this.point.refresh();
    this.bounds.refresh();
  }

  /** Returns whether there was a cut to keep. */
  keep(cut: Cut | undefined): boolean {
    if (cut === undefined) return false;
    this.context.checkCut(cut, cut.source);
    this.found.push(cut);
    return true;
  }
}
