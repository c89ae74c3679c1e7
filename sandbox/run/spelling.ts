/** The fewest insertions, deletions and replacements that turn one word into the other. */
function distance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** The known word that `word` seems to be a slip for. */
export function nearestWord(word: string, known: readonly string[]): string | undefined {
  const away = (each: string): number => distance(word.toLowerCase(), each.toLowerCase());
  return known.filter((each) => away(each) <= 2).sort((a, b) => away(a) - away(b))[0];
}

/** A sentence for somebody who wrote `word` where only the known ones will do. */
export function suggest(word: string, known: readonly string[]): string {
  const nearest = nearestWord(word, known);
  return nearest ? `did you mean "${nearest}"?` : `expected one of ${known.join(', ')}`;
}
