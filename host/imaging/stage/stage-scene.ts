import {
  createPrim,
  createSceneIndex,
  type Data,
  type Locator,
  type Notice,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';
import {
  dataAt,
  namesIn,
  primFromSource,
  type PrimSource,
  recordOf,
  splitLocator,
} from '../../../plugin-api/internal.ts';
import type { PrimChanges, Stage, StageChanges, StagePrim } from '../../usd/stage/types.ts';
import { Reader } from './adapter.ts';
import { ADAPTERS, locatorsFedBy } from './adapters.ts';
import { LocatorSets, ReadLog } from './read-log.ts';

const EMPTY_ROOT = createPrim('');

/** A change to one of these can alter anything about a prim, or the order of its children. */
const STRUCTURAL_METADATA = [
  'apiSchemas',
  'primOrder',
  'inactiveIds',
  'specifier',
  'typeName',
  'timeCodesPerSecond',
];

/** A stage's active prims at one time, as a scene index. Both the stage and the time can be switched. */
export class StageScene {
  #stage: Stage | undefined;
  #time = 0;
  #log = new ReadLog();
  #unsubscribe: (() => void) | undefined;

  readonly #scene = createSceneIndex({
    getPrim: (path) => this.#getPrim(path),
    getChildPrimPaths: (path) =>
      (this.#stage?.prim(path)?.children() ?? []).filter((child) => child.active).map((child) => child.path),
  });

  get scene(): SceneIndex {
    return this.#scene;
  }

  get stage(): Stage | undefined {
    return this.#stage;
  }

  get time(): number {
    return this.#time;
  }

  setStage(stage: Stage | undefined): void {
    this.#unsubscribe?.();
    this.#unsubscribe = stage?.subscribe((changes) => this.#scene.notify(this.#noticesOf(stage, changes)));
    this.#stage = stage;
    this.#log = new ReadLog();
    this.#scene.notify([{ type: 'added', path: '/' }]);
  }

  /** Dirties only what is animated, and of that only what has been read. */
  setTime(time: number): void {
    if (time === this.#time) return;
    this.#time = time;
    this.#scene.notify(this.#dirtied(this.#log.takeAnimated()));
  }

  #getPrim(path: Path): Prim | undefined {
    const stage = this.#stage;
    if (!stage) return path === '/' ? EMPTY_ROOT : undefined;
    const prim = stage.prim(path);
    if (!prim?.active) return undefined;
    const readerFor = (locator: Locator): Reader => new Reader(stage, this.#time, this.#log, path, locator);
    return primFromSource(prim.typeName, new StagePrimSource(prim, readerFor));
  }

  #noticesOf(stage: Stage, { resynced, changed }: StageChanges): Notice[] {
    const anew = [...resynced];
    const dirty = new LocatorSets();
    for (const [path, changes] of changed) {
      const prim = stage.prim(path);
      if (STRUCTURAL_METADATA.some((key) => changes.metadata.has(key))) anew.push(path);
      else for (const locator of prim ? locatorsOf(prim, changes) : []) dirty.add(path, locator);
      this.#log.takeChanged(path, dirty);
    }
    for (const path of anew) this.#log.takeResynced(path, dirty);
    const structural = anew.map((path): Notice => ({
      type: stage.prim(path)?.active ? 'added' : 'removed',
      path,
    }));
    return [...structural, ...this.#dirtied(dirty)];
  }

  #dirtied(dirty: LocatorSets): Notice[] {
    return [...dirty]
      .filter(([path]) => this.#stage?.prim(path)?.active)
      .map(([path, locators]) => ({ type: 'dirtied', path, locators: [...locators] }));
  }
}

function locatorsOf(prim: StagePrim, { properties, metadata }: PrimChanges): Locator[] {
  return [...[...metadata].map((key) => `metadata/${key}`), ...[...properties].flatMap((name) => locatorsFedBy(prim, name))];
}

/** Asks the adapters for a prim's data when it is first needed, and keeps it. */
class StagePrimSource implements PrimSource {
  #known: Map<Locator, Data | undefined> | undefined;

  constructor(
    private readonly prim: StagePrim,
    private readonly readerFor: (locator: Locator) => Reader,
  ) {}

  get(locator: Locator): Data | undefined {
    if (locator === '') return recordOf(this.names('').map((name) => [name, this.get(name)]));
    const [top, rest] = splitLocator(locator);
    const adapter = ADAPTERS.get(top);
    if (!adapter || adapter.appliesTo?.(this.prim) === false) return undefined;
    if ('read' in adapter)
      return dataAt(
        this.#once(top, (reader) => adapter.read(this.prim, reader)),
        rest,
      );
    if (rest === '')
      return recordOf(adapter.names(this.prim).map((name) => [name, this.get(`${top}/${name}`)]));
    const [name, beneath] = splitLocator(rest);
    const named = beneath === '' ? locator : `${top}/${name}`;
    return dataAt(
      this.#once(named, (reader) => adapter.readNamed(this.prim, name, reader)),
      beneath,
    );
  }

  names(locator: Locator): readonly string[] {
    const adapter = ADAPTERS.get(locator);
    if (adapter && 'names' in adapter) return adapter.names(this.prim);
    if (locator !== '') return namesIn(this.get(locator));
    return [...ADAPTERS]
      .filter(([name, each]) => 'names' in each || this.get(name) !== undefined)
      .map(([name]) => name);
  }

  #once(locator: Locator, read: (reader: Reader) => Data | undefined): Data | undefined {
    const known = (this.#known ??= new Map<Locator, Data | undefined>());
    if (!known.has(locator)) known.set(locator, read(this.readerFor(locator)));
    return known.get(locator);
  }
}
