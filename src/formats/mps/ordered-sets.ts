// Special ordered sets in an MPS file: an SOS section as CPLEX, Gurobi, SCIP and lp_solve write it, or markers.
import { describeValue } from "../../model/index.js";
import type { SetMember } from "../draft/index.js";
import { parseDecimal } from "../text/index.js";
import { Section } from "./section.js";

interface OpenSet {
  readonly name: string;
  readonly type: 1 | 2;
  readonly members: SetMember[];
  readonly line: number;
  /** Whether its members are the columns up to the closing marker. */
  readonly isMarked: boolean;
}

export class SetSection extends Section {
  private current: OpenSet | undefined = undefined;

  /** A set starts with: S1 or S2, [SOS], [name], [priority]. */
  readLine(): void {
    const { fields } = this;
    if (!this.startsSet()) return this.readMember();
    const nameField = fields.count > 2 && !fields.isNumber(2) ? 2 : 1;
    this.open(fields.keyword(0), fields.field(nameField), false);
  }

  open(type: string, name: string, isMarked: boolean): void {
    if (type !== "S1" && type !== "S2") this.draft.refuse(`a special ordered set of type ${describeValue(type)}`);
    this.close();
    this.current = { name, type: type === "S1" ? 1 : 2, members: [], line: this.fields.line, isMarked };
  }

  addMarked(column: number): void {
    if (this.current?.isMarked) this.current.members.push({ column, weight: this.current.members.length + 1 });
  }

  close(): void {
    const set = this.current;
    if (set !== undefined) this.draft.addSet(set.name, set.type, set.members, set.line);
    this.current = undefined;
  }

  /** A member's line can start with S1 too, when a column or the set has that name. */
  private startsSet(): boolean {
    const { fields, current } = this;
    if (!/^S\d$/.test(fields.keyword(0))) return false;
    if (current === undefined) return true;
    if (fields.count === 2) return !(this.isColumn(0) && fields.isNumber(1));
    return !(fields.count === 3 && fields.field(0) === current.name && this.isColumn(1) && fields.isNumber(2));
  }

  /** A member is: [set] column [weight], or [set] column:weight. */
  private readMember(): void {
    const { fields } = this;
    const members = this.current?.members;
    if (members === undefined || fields.count > 3) {
      this.malformed("SOS", "S1 or S2 and the set's name, then a line with the column and weight of each member");
    }
    const last = fields.count - 1;
    const text = fields.field(last);
    const colon = this.isColumn(last) ? -1 : text.lastIndexOf(":");
    const joinedWeight = colon > 0 ? parseDecimal(text, colon + 1) : NaN;
    if (!Number.isNaN(joinedWeight)) members.push({ column: this.column(text.slice(0, colon)), weight: joinedWeight });
    else if (last === 0) members.push({ column: this.column(text), weight: members.length + 1 });
    else members.push({ column: this.column(fields.field(last - 1)), weight: Number(fields.figure(last)) });
  }
}
