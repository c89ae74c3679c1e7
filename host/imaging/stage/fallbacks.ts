import { type Data, isDirty, type Locator } from 'footlight/plugin-api';
import { splitLocator } from '../../../plugin-api/kernel/index.ts';
import type { StagePrim } from '../../usd/stage/types.ts';
import { ADAPTERS, locatorsFedBy } from './adapters.ts';

/** Past this many, such as with a name of its own for each prim, no more are kept. */
const MOST_LOCATORS = 1000;

/**
 * The data into which no authored property goes, for all the prims that have one `fallbacksKey`. Most of what is asked
 * of a prim is such: its visibility, its purpose, and the bindings and primvars that it lacks.
 */
export class Fallbacks {
  /** `null` says that there is no data. */
  readonly data = new Map<Locator, Data | null>();
  /** Those whose data differs from prim to prim. */
  readonly #authored = new Set<Locator>();
  /** Of the authored properties. */
  readonly names: readonly string[];
  readonly #fed: readonly Locator[];

  constructor(
    private readonly key: object,
    prim: StagePrim,
  ) {
    this.names = prim.authoredPropertyNames();
    this.#fed = this.names.flatMap((name) => locatorsFedBy(prim, name));
  }

  /** Whether nothing that is authored goes into a locator. */
  covers(locator: Locator): boolean {
    if (this.#authored.has(locator) || this.#authored.size + this.data.size > MOST_LOCATORS) return false;
    const [top, rest] = splitLocator(locator);
    const adapter = ADAPTERS.get(top);
    const whole = adapter && 'names' in adapter && rest !== '' ? `${top}/${splitLocator(rest)[0]}` : top;
    const isCovered = adapter?.isOfProperties === true && !isDirty(this.#fed, whole);
    if (!isCovered) this.#authored.add(locator);
    return isCovered;
  }

  /** Keeps what has been read of a prim, if it holds for the others. An edit in progress may have changed its key. */
  offer(prim: StagePrim, locator: Locator, data: Data | undefined): void {
    if (this.covers(locator) && prim.fallbacksKey() === this.key) this.data.set(locator, data ?? null);
  }
}
