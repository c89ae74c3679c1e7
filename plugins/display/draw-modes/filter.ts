import {
  childPath,
  createSceneIndex,
  type FilterEntry,
  isDirty,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type SceneIndex,
} from 'footlight/plugin-api';
import { standInPrims } from './stand-ins.ts';

const MODES: readonly unknown[] = ['default', 'bounds', 'origin', 'cards'];

/** What decides whether a prim is replaced. */
const DECIDING = ['attributes/model:drawMode', 'attributes/model:applyDrawMode', 'metadata/kind'];

/** A model whose children are replaced. */
interface StandIn {
  readonly path: Path;
  readonly prims: ReadonlyMap<Path, Prim>;
}

interface State {
  /** What its children inherit. */
  readonly mode: string;
  /** The model that it is, or lies beneath. */
  readonly standIn?: StandIn;
}

const PLAIN: State = { mode: 'default' };

function applyDrawModes(input: SceneIndex): SceneIndex {
  const states = new Map<Path, State>();

  function stateAt(path: Path): State {
    if (path === '/') return PLAIN;
    let state = states.get(path);
    if (!state) states.set(path, (state = judge(path, stateAt(parentPath(path)))));
    return state;
  }

  /** What lies beneath an instance depends on the mode that it passes on, or else on all that its stand-in is made of. */
  function prototypeOf(prim: Prim, path: Path): string | undefined {
    const { mode, standIn } = stateAt(path);
    return standIn ? undefined : `${prim.get('prototype')} ${mode}`;
  }

  function judge(path: Path, parent: State): State {
    const prim = parent.standIn ? undefined : input.getPrim(path);
    const authored = prim?.get('attributes/model:drawMode');
    const mode = MODES.includes(authored) && prim?.get('metadata/kind') ? String(authored) : parent.mode;
    if (!prim || mode === 'default') return parent.standIn ? parent : PLAIN;
    const applies = prim.get('attributes/model:applyDrawMode') ?? prim.get('metadata/kind') === 'component';
    if (!applies) return { mode };
    const prims = standInPrims(input, path, prim, mode).map(
      ([name, each]) => [childPath(path, name), each] as const,
    );
    return { mode, standIn: { path, prims: new Map(prims) } };
  }

  const scene = createSceneIndex({
    getPrim(path) {
      const above = stateAt(parentPath(path));
      if (above.standIn) return above.standIn.prims.get(path);
      const prim = input.getPrim(path);
      if (!prim || (above === PLAIN && prim.get('attributes/model:drawMode') === undefined)) return prim;
      return prim.get('prototype') === undefined ? prim : prim.with('prototype', prototypeOf(prim, path));
    },
    getChildPrimPaths(path) {
      const { standIn } = stateAt(path);
      if (!standIn) return input.getChildPrimPaths(path);
      return standIn.path === path ? [...standIn.prims.keys()] : [];
    },
  });

  function translate(notice: Notice): Notice[] {
    if (notice.type === 'renamed') {
      return [
        ...translate({ type: 'removed', path: notice.path }),
        ...translate({ type: 'added', path: notice.to }),
      ];
    }
    const { path } = notice;
    const above = stateAt(parentPath(path)).standIn;
    if (above) return [{ type: 'added', path: above.path }];
    if (notice.type !== 'dirtied') return [notice];
    const { locators } = notice;
    const isRedrawn =
      states.get(path)?.standIn && locators.some((each) => /^attributes\/(model:|extentsHint)/.test(each));
    return isRedrawn || DECIDING.some((each) => isDirty(locators, each))
      ? [{ type: 'added', path }]
      : [notice];
  }

  /** The last batch, if it went through as it was. A drag sends the same one again. */
  let passed: readonly Notice[] | undefined;
  input.subscribe((batch) => {
    if (batch === passed) return scene.notify(batch);
    const notices = batch.flatMap(translate);
    const isDirtOnly = notices.every(({ type }) => type === 'dirtied');
    if (!isDirtOnly) states.clear();
    passed = isDirtOnly ? batch : undefined;
    scene.notify(passed ?? notices);
  });
  return scene;
}

export const drawModes: FilterEntry = {
  name: 'footlight.drawModes',
  label: 'Draw modes',
  description: 'Draws a model as its bounds, its origin or cards where its model:drawMode asks for that.',
  category: 'hierarchy',
  keepsInstancing: true,
  keepsTransforms: true,
  shared: true,
  settings: [{ name: 'enabled', label: 'Model draw modes', default: true }],
  create: (input, { settings }) => (settings.get('enabled') ? applyDrawModes(input) : input),
};
