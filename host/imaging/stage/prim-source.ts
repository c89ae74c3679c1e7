import type { Data, Locator } from 'footlight/plugin-api';
import {
  dataAt,
  namesIn,
  type PrimSource,
  recordOf,
  splitLocator,
} from '../../../plugin-api/kernel/index.ts';
import { type Diagnostic, reportingBadInput } from '../../usd/diagnostic.ts';
import type { Stage, StagePrim } from '../../usd/stage/types.ts';
import type { StageColors } from '../color/stage-colors.ts';
import { type Adapter, Reader } from './adapter.ts';
import { ADAPTERS } from './adapters.ts';
import { Fallbacks } from './fallbacks.ts';
import { Prototypes } from './prototypes.ts';
import { ReadLog } from './read-log.ts';
import type { DefinitionsWithGraphs } from './shader-graphs.ts';

/** Data by locator. `null` says that there is none. */
type DataCache = Map<Locator, Data | null>;

/** A trie of prim stacks. The node that a whole stack leads to caches the data of all prims with that stack. */
interface PrimStackTrie {
  readonly children: Map<object, PrimStackTrie>;
  readonly cache: DataCache;
}

const emptyTrie = (): PrimStackTrie => ({ children: new Map(), cache: new Map() });

/** The stage and the time that prims are read at, as UsdImaging's stage globals are. */
export class StageGlobals {
  stage: Stage | undefined;
  time = 0;
  /** What is added to `time` while motion is being sampled. */
  shutterOffset = 0;
  log = new ReadLog();
  prototypes = new Prototypes();
  sharedData = emptyTrie();
  readonly #fallbacks = new WeakMap<object, Fallbacks | undefined>();
  definitions: DefinitionsWithGraphs = new Map();

  constructor(
    public colors: StageColors,
    readonly onBadInput: (error: Diagnostic) => void,
  ) {}

  fallbacksOf(prim: StagePrim): Fallbacks | undefined {
    const key = prim.fallbacksKey();
    if (!key) return undefined;
    const known = this.#fallbacks.get(key);
    if (known) return known;
    // They pay only from the second prim that has the key.
    const made = this.#fallbacks.has(key) ? new Fallbacks(key, prim) : undefined;
    this.#fallbacks.set(key, made);
    return made;
  }

  /** Any edit may have changed a spec, or which prims share it. */
  clearSharedData(): void {
    this.sharedData = emptyTrie();
    this.colors.forgetScopes();
  }
}

/**
 * Asks the adapters for a prim's data when it is first needed, and keeps it. Prims that have the same specs, as the
 * parts of many references to one asset do, share what does not depend on where or when they are.
 */
export class StagePrimSource implements PrimSource {
  /** Apart from the rest of its own data, since most prims have nothing else, and a map for each is costly. */
  #xform: Data | undefined;
  #own: DataCache | undefined;
  #shared: DataCache | undefined;
  #sharedIn: PrimStackTrie | undefined;
  #fallbacks: Fallbacks | undefined;
  #fallbacksIn: PrimStackTrie | undefined;

  constructor(
    private readonly prim: StagePrim,
    private readonly globals: StageGlobals,
  ) {}

  get(locator: Locator): Data | undefined {
    if (locator === 'prototype') return this.#prototype();
    if (locator === 'xform' && this.#xform) return this.#xform;
    const fallbacks = this.#currentFallbacks();
    const fallback = fallbacks?.data.get(locator);
    if (fallback !== undefined) return fallback ?? undefined;
    const data = this.#read(locator);
    fallbacks?.offer(this.prim, locator, data);
    return data;
  }

  #read(locator: Locator): Data | undefined {
    if (locator === '') return recordOf(this.names('').map((name) => [name, this.get(name)]));
    const [top, rest] = splitLocator(locator);
    const adapter = ADAPTERS.get(top);
    if (!adapter || adapter.appliesTo?.(this.prim) === false) return undefined;
    if ('read' in adapter) return dataAt(this.#once(adapter, top, ''), rest);
    if (rest === '') return recordOf(this.names(top).map((name) => [name, this.get(`${top}/${name}`)]));
    const [name, beneath] = splitLocator(rest);
    return dataAt(this.#once(adapter, beneath === '' ? locator : `${top}/${name}`, name), beneath);
  }

  names(locator: Locator): readonly string[] {
    if (locator === 'primvars' && this.#currentFallbacks()?.covers(locator)) return [];
    const adapter = ADAPTERS.get(locator);
    if (adapter && 'names' in adapter)
      return reportingBadInput(() => adapter.names(this.prim), this.globals.onBadInput) ?? [];
    if (locator !== '') return namesIn(this.get(locator));
    return [...ADAPTERS]
      .filter(([name, each]) => 'names' in each || this.get(name) !== undefined)
      .map(([name]) => name);
  }

  #prototype(): string | undefined {
    const key = this.globals.prototypes.of(this.prim, this.globals.colors, this.#currentFallbacks()?.names);
    const scope = key === undefined ? undefined : this.globals.colors.scopeAbove(this.prim);
    return scope ? `${key} in ${scope.path}` : key;
  }

  #once(adapter: Adapter, locator: Locator, name: string): Data | undefined {
    const { stage, time, shutterOffset, log, colors, definitions } = this.globals;
    const shared = adapter.isParticular ? undefined : this.#sharedCache();
    let known = shared?.get(locator);
    if (known === undefined) known = this.#own?.get(locator);
    if (known !== undefined || !stage) return known ?? undefined;

    const reader = new Reader(stage, colors, definitions, time, shutterOffset, log, this.prim.path, locator);
    const data = reportingBadInput(
      () =>
        'read' in adapter ? adapter.read(this.prim, reader) : adapter.readNamed(this.prim, name, reader),
      this.globals.onBadInput,
    );
    if (shared && !reader.isParticular) shared.set(locator, data ?? null);
    else if (locator === 'xform') this.#xform = data;
    // What is no object is as quick to read again as to keep.
    else if (typeof data === 'object') (this.#own ??= new Map()).set(locator, data);
    return data;
  }

  #currentFallbacks(): Fallbacks | undefined {
    if (this.#fallbacksIn === this.globals.sharedData) return this.#fallbacks;
    this.#fallbacksIn = this.globals.sharedData;
    return (this.#fallbacks = this.globals.fallbacksOf(this.prim));
  }

  #sharedCache(): DataCache | undefined {
    if (this.#sharedIn === this.globals.sharedData) return this.#shared;
    let node = (this.#sharedIn = this.globals.sharedData);
    const key = this.prim.primStackKey();
    const scope = key && this.globals.colors.scopeAbove(this.prim);
    for (const part of scope ? [scope, ...key] : (key ?? [])) {
      const child = node.children.get(part) ?? emptyTrie();
      node.children.set(part, child);
      node = child;
    }
    return (this.#shared = key && node.cache);
  }
}
