import {
  createSceneIndex,
  type FilterEntry,
  type Notice,
  parentPath,
  type Path,
  type WorkingSet,
  traverse,
  type Vec3,
} from 'footlight/plugin-api';

interface Subtrees {
  readonly roots: readonly Path[];
  covers(path: Path): boolean;
}

function subtreesOf(roots: readonly Path[]): Subtrees {
  const known = new Set(roots);
  // No ancestor that is longer than every root needs looking up, which matters in a deep hierarchy.
  const longest = roots.reduce((most, root) => Math.max(most, root.length), 0);
  const covers = (path: Path): boolean => known.has(path) || (path !== '/' && covers(parentPath(path)));
  return {
    roots,
    covers: (path) =>
      longest > 0 && covers(path.length > longest ? parentPath(path.slice(0, longest + 1)) : path),
  };
}

/** It sends its own notices, so that a click dirties the prims that it selects and deselects and not the whole scene. */
export function highlightSelection(selection: WorkingSet): FilterEntry {
  let selected = subtreesOf(selection.paths());
  selection.subscribe(() => (selected = subtreesOf(selection.paths())));

  return {
    name: 'footlight.highlightSelection',
    label: 'Selection highlight',
    description: 'Marks the selected prims, and those beneath them.',
    category: 'highlight',
    settings: [
      { name: 'enabled', label: 'Highlight selection', default: true },
      { name: 'color', label: 'Colour', default: [1, 0.45, 0.08], hints: { widget: 'color' } },
    ],
    create(input, { settings, onDispose }) {
      if (!settings.get('enabled')) return input;
      const color = settings.get<Vec3>('color');
      let shown = selected;
      const scene = createSceneIndex({
        getPrim: (path) =>
          shown.covers(path) ? input.getPrim(path)?.with('highlight', color) : input.getPrim(path),
        getChildPrimPaths: (path) => input.getChildPrimPaths(path),
      });
      input.subscribe(scene.notify);

      const subscription = selection.subscribe(() => {
        const before = shown;
        shown = selected;
        const notices: Notice[] = [];
        const dirty = (_: unknown, path: Path): void =>
          void notices.push({ type: 'dirtied', path, locators: ['highlight'] });
        for (const root of [...before.roots, ...shown.roots]) {
          if (before.covers(root) !== shown.covers(root)) traverse(input, dirty, root);
        }
        scene.notify(notices);
      });
      onDispose(() => subscription.dispose());
      return scene;
    },
  };
}
