// Words that the messages and reports of every layer share.

/** "1 node", "2 nodes". */
export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
