import {
  createSceneIndex,
  type Disposable,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';
import {
  isRecord,
  primFromSource,
  type PrimSource,
  recordOf,
  withoutRenames,
} from '../../../plugin-api/kernel/index.ts';

/** The data of several prims at one path. Records are combined; for anything else the first prim wins. */
function overlaid(prims: readonly Prim[]): Prim {
  const source: PrimSource = {
    names: (locator) => [...new Set(prims.flatMap((prim) => prim.names(locator)))],
    get(locator) {
      if (locator === 'prototype') return undefined;
      const found = prims.map((prim) => prim.get(locator)).filter((data) => data !== undefined);
      if (found.length < 2 || !isRecord(found[0])) return found[0];
      const beneath = (name: string): string => (locator === '' ? name : `${locator}/${name}`);
      return recordOf(source.names(locator).map((name) => [name, source.get(beneath(name))]));
    },
  };
  return primFromSource(prims.find((prim) => prim.type !== '')?.type ?? '', source);
}

/** The stage and the producers as one scene. It keeps nothing, so a prim that its input drops cannot come back. */
export class MergedScene {
  #inputs: readonly SceneIndex[] = [];
  readonly #subscriptions = new Map<SceneIndex, Disposable>();

  readonly #scene = createSceneIndex({
    getPrim: (path) => {
      if (this.#inputs.length === 1) return this.#inputs[0].getPrim(path);
      const prims = this.#inputs.flatMap((input) => input.getPrim(path) ?? []);
      return prims.length > 1 ? overlaid(prims) : prims[0];
    },
    getChildPrimPaths: (path) => {
      if (this.#inputs.length === 1) return this.#inputs[0].getChildPrimPaths(path);
      return [...new Set(this.#inputs.flatMap((input) => input.getChildPrimPaths(path)))];
    },
  });

  constructor(inputs: readonly SceneIndex[]) {
    this.setInputs(inputs);
  }

  get scene(): SceneIndex {
    return this.#scene;
  }

  hasInputs(inputs: readonly SceneIndex[]): boolean {
    return inputs.length === this.#inputs.length && inputs.every((input, i) => input === this.#inputs[i]);
  }

  dispose(): void {
    for (const subscription of this.#subscriptions.values()) subscription.dispose();
    this.#inputs = [];
  }

  /** Strongest first. An input that is leaving must still be readable during this call. */
  setInputs(inputs: readonly SceneIndex[]): void {
    const staying = this.#inputs.filter((input) => inputs.includes(input));
    const leaving = this.#inputs.filter((input) => !inputs.includes(input));
    const coming = inputs.filter((input) => !staying.includes(input));
    const isReordered = inputs
      .filter((input) => staying.includes(input))
      .some((input, i) => input !== staying[i]);
    const touched = isReordered
      ? ['/']
      : [...leaving, ...coming].flatMap((input) => ownRoots(input, staying, '/'));

    this.#inputs = inputs;
    for (const input of leaving) {
      this.#subscriptions.get(input)?.dispose();
      this.#subscriptions.delete(input);
    }
    for (const input of coming)
      this.#subscriptions.set(
        input,
        input.subscribe((notices) => this.#forward(notices)),
      );
    const paths = [...new Set(touched)];
    this.#scene.notify([...paths.map((path) => this.#anew(path)), ...this.#instancesAbove(paths)]);
  }

  #forward(notices: readonly Notice[]): void {
    if (this.#inputs.length === 1 || notices.every(({ type }) => type === 'dirtied'))
      return this.#scene.notify(notices);
    const plain = withoutRenames(notices);
    this.#scene.notify([
      ...plain.map((each) => (each.type === 'dirtied' ? each : this.#anew(each.path))),
      ...this.#instancesAbove(plain.filter(({ type }) => type !== 'dirtied').map(({ path }) => path)),
    ]);
  }

  /** An instance is like no other while a second input has prims in it. */
  #instancesAbove(paths: readonly Path[]): Notice[] {
    const above = new Set<Path>();
    for (const path of paths)
      for (let at = parentPath(path); !above.has(at); at = parentPath(at)) above.add(at);
    return [...above]
      .filter((path) => this.#inputs.some((input) => input.getPrim(path)?.get('prototype') !== undefined))
      .map((path) => ({ type: 'dirtied', path, locators: ['prototype'] }));
  }

  /** A prim that one input drops may live on in another. */
  #anew(path: Path): Notice {
    return { type: this.#scene.getPrim(path) ? 'added' : 'removed', path };
  }
}

/** The topmost prims to which `input` adds anything, so that the scene around them need not be read again. */
function ownRoots(input: SceneIndex, others: readonly SceneIndex[], path: Path): Path[] {
  const prim = input.getPrim(path);
  const isPlaceholder =
    prim?.type === '' && prim.names().length === 0 && others.some((other) => other.getPrim(path));
  return isPlaceholder
    ? input.getChildPrimPaths(path).flatMap((child) => ownRoots(input, others, child))
    : [path];
}
