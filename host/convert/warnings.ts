import type { Diagnostic } from '../usd/diagnostic.ts';

/** The most different warnings of one conversion. */
const MOST_WARNINGS = 500;

/** What a conversion left out. The same message counts once for a file, at the first place where it was met. */
export class Warnings {
  readonly #found = new Map<string, { first: Diagnostic; others: number }>();

  add(warning: Diagnostic): void {
    const isFull = this.#found.size >= MOST_WARNINGS;
    const key = isFull ? '' : `${warning.file}:${warning.message}`;
    const known = this.#found.get(key);
    const first = isFull ? { file: warning.file, message: 'there are too many warnings to show' } : warning;
    if (known) known.others++;
    else this.#found.set(key, { first, others: 0 });
  }

  list(): Diagnostic[] {
    return [...this.#found.values()].map(({ first, others }) => {
      const more = others > 0 ? ` (and ${others} more like it)` : '';
      return { ...first, message: `${first.prim ? `${first.prim}: ` : ''}${first.message}${more}` };
    });
  }
}
