import {
  createSceneIndex,
  isDirty,
  type Locator,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';
import { isWithin, PathMap, primFromSource, withoutRenames } from '../../../plugin-api/kernel/index.ts';
import { dragStepOf, withDragStep } from './drag-steps.ts';
import { FlatPrim } from './flat-prim.ts';
import { sealBatch } from './port.ts';

/** A prim that somebody has read, and so must hear about. Its data is dropped when it is dirtied. */
interface Seen {
  flat: FlatPrim | undefined;
  prim: Prim | undefined;
  type: string;
  /** Whether somebody has read a `prototype` of it. */
  isInstance: boolean;
}

/** For each inherited locator, those of the input that it is made from. */
const MADE_FROM: Readonly<Record<Locator, readonly Locator[]>> = {
  xform: ['xform', 'resetXformStack'],
  visibility: ['visibility'],
  purpose: ['purpose'],
  abstract: ['abstract'],
  materialBinding: ['materialBinding', 'bindingRules'],
};

function inheritedLocators(dirty: readonly Locator[]): Locator[] {
  const inherited = Object.keys(MADE_FROM).filter((name) =>
    MADE_FROM[name].some((from) => isDirty(dirty, from)),
  );
  const primvars = dirty
    .filter((locator) => isWithin(locator, 'primvars'))
    .map((each) => each.split('/', 2).join('/'));
  return [...inherited, ...(dirty.includes('') ? ['primvars'] : primvars)];
}

type DirtyPrims = Map<Path, readonly Locator[]>;

/** What some dirty locators of the input dirty in the prim itself, and in those beneath it. */
interface Effects {
  readonly of: readonly Locator[];
  readonly own: readonly Locator[];
  readonly inherited: readonly Locator[];
  /** Whether that is more than their place. */
  readonly isPassedOn: boolean;
}

function effectsOf(dirty: readonly Locator[]): Effects {
  const own = ['xform', 'visibility'].filter((name) => isDirty(dirty, name)).map((name) => `own/${name}`);
  const inherited = [...new Set(inheritedLocators(dirty))];
  return {
    of: dirty,
    own: [...new Set([...dirty, ...own, ...inherited])],
    inherited,
    isPassedOn: inherited.some((locator) => locator !== 'xform'),
  };
}

/** What a step of a drag has come to. */
interface Flattened {
  readonly input: readonly Notice[];
  readonly output: readonly Notice[];
  readonly dirtied: readonly Seen[];
}

function forget(entry: Seen): void {
  entry.isInstance ||= entry.flat?.isInstance === true;
  entry.flat = entry.prim = undefined;
}

/** Gives each prim its world transform, and the visibility, purpose, material and primvars that it inherits. */
export function flatten(input: SceneIndex): SceneIndex {
  const seen = new PathMap<Seen>();
  /** The last batch, if it can be repeated. It cannot once another prim has been read, which may lie beneath its own. */
  let last: Flattened | undefined;

  function currentAt(path: Path): Seen | undefined {
    const before = seen.get(path);
    if (before?.flat) return before;
    const own = input.getPrim(path);
    if (!own) return undefined;
    const flat = new FlatPrim(own, path, path === '/' ? undefined : flatAt(parentPath(path)), flatAt);
    const { type } = own;
    const prim = primFromSource(type, flat);
    if (before) return Object.assign(before, { flat, prim, type });
    const entry = { flat, prim, type, isInstance: false };
    seen.set(path, entry);
    last = undefined;
    return entry;
  }

  function flatAt(path: Path): FlatPrim | undefined {
    return currentAt(path)?.flat;
  }

  function dirty(path: Path, locators: readonly Locator[], all: DirtyPrims): void {
    const entry = seen.get(path);
    if (entry) forget(entry);
    const before = all.get(path);
    all.set(path, before ? [...new Set([...before, ...locators])] : locators);
  }

  /** A mesh's subsets have the bindings of its children. */
  function dirtySubsets(mesh: Path, all: DirtyPrims): void {
    if (seen.get(mesh)?.type === 'Mesh') dirty(mesh, ['mesh/subsets'], all);
  }

  const scene = createSceneIndex({
    getPrim: (path) => currentAt(path)?.prim,
    getChildPrimPaths: (path) => input.getChildPrimPaths(path),
  });

  function noticesOf(batch: readonly Notice[]): readonly Notice[] {
    const structural: Notice[] = [];
    const all: DirtyPrims = new Map();
    let effects: Effects | undefined;
    for (const notice of withoutRenames(batch)) {
      const { path } = notice;
      if (notice.type !== 'dirtied') {
        seen.deleteSubtree(path);
        structural.push(notice);
        dirtySubsets(parentPath(path), all);
        continue;
      }
      // The notices of a drag share one list of locators.
      if (effects?.of !== notice.locators) effects = effectsOf(notice.locators);
      const { own, inherited, isPassedOn } = effects;
      dirty(path, own, all);
      for (const [each, entry] of inherited.length > 0 ? seen.subtree(path) : []) {
        if (each !== path) dirty(each, inherited, all);
        if (isPassedOn && entry.isInstance) dirty(each, ['prototype'], all);
        if (inherited.includes('materialBinding')) dirtySubsets(parentPath(each), all);
      }
    }
    const dirtied = [...all].map(([path, locators]): Notice => ({
      type: 'dirtied',
      path,
      locators,
    }));
    return sealBatch([...structural, ...dirtied]);
  }

  input.subscribe((batch) => {
    const step = dragStepOf(batch);
    if (!step) {
      last = undefined;
      return scene.notify(noticesOf(batch));
    }
    if (last?.input === batch) last.dirtied.forEach(forget);
    else {
      const output = noticesOf(batch);
      last = { input: batch, output, dirtied: output.flatMap(({ path }) => seen.get(path) ?? []) };
    }
    scene.notify(withDragStep(last.output, step));
  });
  return scene;
}
