import { inject, Lifecycle, scoped } from 'tsyringe';
import { type Diagnostic, formatDiagnostic } from '../usd/diagnostic.ts';
import type { Shell } from './shell.ts';
import { SHELL } from './tokens.ts';

/** A row of the Problems panel, or a line on standard error. */
export interface Problem extends Diagnostic {
  readonly severity: 'warning' | 'error';
  /** Who found it: `composition`, `textures`, or a plugin's name. */
  readonly source: string;
}

/** The most problems that are kept from one source. */
const MOST_PROBLEMS = 1000;

/** All that is wrong at the moment. The same problem counts once. */
@scoped(Lifecycle.ContainerScoped)
export class Problems {
  readonly #bySource = new Map<string, Map<string, Problem>>();
  #isPublishing = false;

  constructor(@inject(SHELL) private readonly shell: Shell) {}

  list(): Problem[] {
    return [...this.#bySource.values()].flatMap((problems) => [...problems.values()]);
  }

  add(problem: Problem): void {
    const problems = this.#bySource.get(problem.source) ?? new Map<string, Problem>();
    const key = formatDiagnostic(problem);
    if (problems.has(key) || problems.size >= MOST_PROBLEMS) return;
    this.#bySource.set(problem.source, problems.set(key, problem));
    this.#publishSoon();
  }

  /** Forgets a source's problems, because they are mended or are about to be found again. */
  clear(source: string): void {
    if (this.#bySource.delete(source)) this.#publishSoon();
  }

  #publishSoon(): void {
    if (this.#isPublishing) return;
    this.#isPublishing = true;
    queueMicrotask(() => {
      this.#isPublishing = false;
      this.shell.publish('problems', this.list());
    });
  }
}
