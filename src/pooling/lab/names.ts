// Finds ids as people type them, and lists them in messages.
import { describeValue, type Rule, TEXT } from "../../model/index.js";

/** Gives the id that a text stands for, or `undefined`. */
export type IdFinder = (text: string) => string | undefined;

export const LIST_OF_TEXTS: Rule = {
  expected: "a list of strings",
  accepts: (value) => Array.isArray(value) && value.every(TEXT.accepts),
};

const NAMES_SHOWN = 8;

/** An exact match wins. Otherwise `keyOf` decides, unless two ids share the key. By default it ignores letter case. */
export function idFinder(items: readonly { readonly id: string }[], keyOf = foldCase): IdFinder {
  const exact = new Set(items.map(({ id }) => id));
  const byKey = new Map<string, string | undefined>();
  for (const id of exact) byKey.set(keyOf(id), byKey.has(keyOf(id)) ? undefined : id);
  return (text) => (exact.has(text) ? text : byKey.get(keyOf(text)));
}

/** Also takes "Pool 7" and "P07" for "P7". A bare "7" counts only where the column is known to hold pools. */
export function poolFinder(pools: readonly { readonly id: string }[], takesBareNumbers: boolean): IdFinder {
  const find = idFinder(pools, (text) => foldCase(text).replace(/^p(?:ool)?[ _#-]*0*(\d+)$/, "p$1"));
  return (text) => find(text) ?? (takesBareNumbers && /^\d+$/.test(text) ? find(`P${text}`) : undefined);
}

export function foldCase(text: string): string {
  return text.normalize("NFC").toLowerCase().replace(/\s+/g, " ");
}

/** The first few names, and how many more there are. */
export function listNames(names: Iterable<string>): string {
  const all = [...new Set(names)];
  const shown = all.slice(0, NAMES_SHOWN).map((name) => (/^[\w.-]{1,40}$/.test(name) ? name : describeValue(name)));
  return shown.join(", ") + (all.length > NAMES_SHOWN ? ` and ${all.length - NAMES_SHOWN} more` : "");
}

/** A sentence for the commonest reason that an id isn't found, or "". */
export function lostZerosHint(text: string, items: readonly { readonly id: string }[]): string {
  const padded = items.find(({ id }) => id.replace(/^0+/, "") === text);
  return padded ? ` A spreadsheet may have dropped the zeros of "${padded.id}": format the column as text.` : "";
}
