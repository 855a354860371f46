// What a header says of its column in a results table.
import { columnKey } from "../../../formats/table/index.js";
import { hasColumn, POOL_COLUMNS, SAMPLE_COLUMNS, WELL_COLUMNS } from "../columns.js";
import { type Context, wordsOf } from "./context.js";
import { isQualityColumn } from "./remarks.js";
import { isInternalControl, targetKey } from "./target-names.js";

/** A column of readings, and how sure that is. */
export interface ReadingHeader {
  readonly isCtColumn: boolean;
  /** The target, if the column is for one. */
  readonly target?: string | undefined;
  /** What stands in brackets after a plain header: a unit, a replicate or a target. */
  readonly bracketed?: string | undefined;
  /** "plain" is "Ct" or "result", and "named" a known target. The others count only where nothing better does. */
  readonly form: "plain" | "named" | "labelled" | "mean" | "last resort";
}

export const RESULT_WELL_COLUMNS = [...WELL_COLUMNS, "wellset"];
const LAST_RESORT_COLUMNS = ["reading", "value", "status"];
/** A number at the end marks a replicate. StepOne spells Ct with a Cyrillic letter. */
const CT_COLUMN = /^(ct|cq|cp|cт|crt|thresholdcycle|cyclethreshold|crossingpoint)(values?)?(rep|replicate)?\d*$/;
const RESULT_COLUMN = /^((test|pool|retest|final|q?pcr)?results?|call|outcome|interpretation)(rep|replicate)?\d*$/;
const MEAN_CT_COLUMN = /^(mean|avg|average)c[tqpт]$|^c[tqpт](mean|avg|average)$/;
/** In "Expected result" these stand where a target's name would, but the column holds no reading of this run. */
const NO_TARGET = /\b(expected|predicted|simulated|previous|prior|inhibition)\b/i;
/** Settings, and figures that derive from the readings. */
const STATISTIC =
  /δ|²|\b(mean|avg|average|median|min|max|sd|se|sem|std ?(dev|err)|stdev|dev|deviation|threshold|baseline|quantity|qty|sq|conc(entration)?|copies|amount|tm\d*|melt|rq|delta|d+c[tq]|d?rn|rfu|slope|intercept|r ?2|superscript|rsq|efficiency|score|conf(idence)?|set point|factor|auto(matic)?|start|end|normali[sz]ed|cycle number|(c[tq]|standard) error|call consolidated)\b/;
const LABEL_COLUMN =
  /^(operator|user|analyst|tech(nician)?|initials|\w+edby|(run|test)?(date|time)+|(run|batch|lot|kit|experiment|analysis|instrument|machine|protocol)(id|name|number|no)?|quencher|\w*colou?r|bio(logical)?(group|set)(name)?|(replicate)?groups?|rep(licate)?|design(code)?|code|testcode|members|(pool)?size|volume|index|number|no|row|col(umn)?|method)$/;

/** Whether the column holds settings, statistics or labels, which can't change a result. */
export function isHarmlessHeader(header: string): boolean {
  const words = header.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, " ");
  return !namesControl(header) && (STATISTIC.test(words) || LABEL_COLUMN.test(columnKey(header)));
}

/** Whether a word of the header is the name of an internal control, whose readings the column may then hold. */
export function namesControl(header: string): boolean {
  return wordsOf(header).some(isInternalControl);
}

export function nameColumnsFor({ noun }: Context): string[] {
  return noun === "pool" ? [...POOL_COLUMNS, ...SAMPLE_COLUMNS] : SAMPLE_COLUMNS;
}

/** A column for the target N1 may be called "N1", "N1 Ct" or "Result N1". */
export function readingHeader(header: string, { namedTargets }: Context): ReadingHeader | undefined {
  const text = header.replace(/\bc\s*\(\s*([tq])\s*\)/gi, "C$1");
  const [key, fullKey] = [columnKey(text), targetKey(text)];
  if (key === "") return undefined;
  for (const target of namedTargets) {
    const name = targetKey(target);
    const word = ["", "ct", "cq", "result"].find((each) => fullKey === name + each || fullKey === each + name);
    // Chlamydia trachomatis goes by "CT", which is no reason to give it the whole Ct column.
    if (word !== undefined && name !== "" && !CT_COLUMN.test(fullKey))
      return { isCtColumn: word.startsWith("c"), target, form: "named" };
  }
  // "Result (copies/ml)" holds no Ct values.
  if (RESULT_COLUMN.test(key) && isHarmlessHeader(text)) return undefined;
  if (CT_COLUMN.test(key) || RESULT_COLUMN.test(key)) {
    return { isCtColumn: CT_COLUMN.test(key), bracketed: /[([]([^()[\]]*)[)\]]$/.exec(text)?.[1], form: "plain" };
  }
  if (isInternalControl(text)) return { isCtColumn: false, target: text, form: "named" };
  const checked = /^(.+?)[ _-]+(status|call|ok|valid|detected)\??$/i.exec(text)?.[1];
  if (checked !== undefined && isInternalControl(checked)) return { isCtColumn: false, target: checked, form: "named" };
  if (MEAN_CT_COLUMN.test(key)) return { isCtColumn: true, form: "mean" };
  if (LAST_RESORT_COLUMNS.includes(key)) return { isCtColumn: false, form: "last resort" };
  const match = /^(?:(c[tqp]|result)[ _:-]+(.+)|(.+?)[ _:-]+(c[tqp]|result)(?: value)?)$/i.exec(text);
  if (match === null || isHarmlessHeader(text) || isQualityColumn(key)) return undefined;
  const target = match[2] ?? match[3];
  if (NO_TARGET.test(target)) return undefined;
  return {
    isCtColumn: /^c/i.test(match[1] ?? match[4]),
    target,
    form: isInternalControl(target) ? "named" : "labelled",
  };
}

/** 3 for a header that names both who was tested and the readings, less for one that may be a header, and else 0. */
export function scoreHeader(keys: readonly string[], cells: readonly string[], context: Context): number {
  const forms = cells.flatMap((cell) => readingHeader(cell, context)?.form ?? []);
  if (forms.length === 0) return 0;
  const { noun, options } = context;
  const labels = [
    ...nameColumnsFor(context),
    ...RESULT_WELL_COLUMNS,
    ...(options.wellColumn ? [columnKey(options.wellColumn)] : []),
  ];
  if (!hasColumn(keys, labels)) return forms.includes("plain") && keys.filter(Boolean).length > 1 ? 1 : 0;
  if (forms.includes("plain")) return 3;
  // A row of data may hold a target's name, so that makes a header only beside a plain name for the ids.
  return forms.some((form) => form !== "named") || hasColumn(keys, [noun, `${noun}id`, "well", "samplename"]) ? 2 : 0;
}
