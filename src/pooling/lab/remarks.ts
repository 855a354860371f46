// Reads what stands beside a result, for any sign that the test failed. In doubt it did, which costs only a retest.

/** In an instrument's export, the columns that speak of quality in words. */
const REMARK_COLUMN = /^(ampstatus|status|qc|quality|flags?|(well)?(comments?|notes?|remarks?))$/;
/** Headers that ask whether all was well. */
const PASS_COLUMN = /^(is|qc|run)?(valid|pass|passed|ok|include|included)$|^qc$/;
/** Headers that ask whether it wasn't. The last two are QuantStudio's flags for a well that was empty or dried out. */
const FAIL_COLUMN = /^(is|qc|run)?(invalid|fail|failed|error|exclude|excluded|inhibited)$|^(nosignal|badrox)$/;

const YES = /^(true|yes|y|x|1|wahr|vrai|verdadero|vero|waar)$/i;
const NO = /^(false|no|n|0|falsch|faux|falso|onwaar)$/i;
/** Word stems, unless denied as in "no errors". */
const FAILURE =
  /(?<![a-z])(?<!\bnot? )(fail|invalid|error|inconclusive|indeterminate|equivocal|inhibit|contaminat|insufficient|reject|qns|void|not (valid|ok|tested|run|done))/;

export function isYes(cell: string): boolean {
  return YES.test(cell);
}

/** Whether the column with this key is known to judge the test. */
export function isQualityColumn(key: string): boolean {
  return REMARK_COLUMN.test(key) || PASS_COLUMN.test(key) || FAIL_COLUMN.test(key);
}

/** Whether a cell, under the header with this key, says that the test failed. */
export function saysFailed(key: string, cell: string): boolean {
  if (PASS_COLUMN.test(key) && NO.test(cell)) return true;
  return (FAIL_COLUMN.test(key) && isYes(cell)) || FAILURE.test(cell.toLowerCase().replace(/[\s_-]+/g, " "));
}
