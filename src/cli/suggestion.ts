// Guesses which command or flag a mistyped word was meant to be.

const MAX_EDITS = 2;

/** A sentence that begins with a space, or "" if no known word is close. */
export function suggestion(word: string, known: readonly string[]): string {
  const distances = known.map((candidate) => editDistance(word.toLowerCase(), candidate));
  const least = Math.min(...distances);
  const meant = least <= MAX_EDITS ? known[distances.indexOf(least)] : known.find((other) => other.startsWith(word));
  return meant === undefined ? "" : ` Did you mean ${meant}?`;
}

/** The fewest insertions, deletions and substitutions that turn one word into the other. */
function editDistance(first: string, second: string): number {
  let previous = Array.from({ length: second.length + 1 }, (_, length) => length);
  for (let i = 0; i < first.length; i++) {
    const current = [i + 1];
    for (let j = 0; j < second.length; j++) {
      current.push(Math.min(previous[j] + (first[i] === second[j] ? 0 : 1), previous[j + 1] + 1, current[j] + 1));
    }
    previous = current;
  }
  return previous[second.length];
}
