// The three buttons that record one test.
import type { Reading } from "../../src/pooling/lab/index.js";
import { element } from "../dom.js";

export const MARKS = { positive: "+", negative: "−", inconclusive: "?", retest: "?" } as const;

/** Radio buttons named for `subject`. `key` must be unique in the page. */
export function readingChoice(
  key: string,
  subject: string,
  current: Reading | undefined,
  onChoose: (reading: Reading) => void,
): HTMLElement {
  const choices = (["positive", "negative", "inconclusive"] as const).map((reading) => {
    const attributes = { type: "radio", id: `${key}-${reading}`, name: key, checked: reading === current };
    const input = element("input", { ...attributes, "aria-label": `${subject} ${reading}` });
    input.addEventListener("change", () => onChoose(reading));
    return element("label", { class: reading, title: reading }, [input, MARKS[reading]]);
  });
  return element("span", { class: "choice", role: "radiogroup", "aria-label": subject }, choices);
}
