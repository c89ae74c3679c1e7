import {
  createSceneIndex,
  type FilterEntry,
  type Notice,
  parentPath,
  type Path,
  type Selection,
  traverse,
  type Vec3,
} from 'footlight/plugin-api';

function covers(roots: ReadonlySet<Path>, path: Path): boolean {
  return roots.size > 0 && (roots.has(path) || (path !== '/' && covers(roots, parentPath(path))));
}

/** It sends its own notices, so that a click dirties the prims that it selects and deselects and not the whole scene. */
export function highlightSelection(selection: Selection): FilterEntry {
  let selected = new Set(selection.paths());
  selection.subscribe(() => (selected = new Set(selection.paths())));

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
        getPrim: (path) => (covers(shown, path) ? input.getPrim(path)?.with('highlight', color) : input.getPrim(path)),
        getChildPrimPaths: (path) => input.getChildPrimPaths(path),
      });
      input.subscribe(scene.notify);

      const subscription = selection.subscribe(() => {
        const before = shown;
        shown = selected;
        const notices: Notice[] = [];
        const dirty = (_: unknown, path: Path): void => void notices.push({ type: 'dirtied', path, locators: ['highlight'] });
        for (const root of [...before, ...shown]) {
          if (covers(before, root) !== covers(shown, root)) traverse(input, dirty, root);
        }
        scene.notify(notices);
      });
      onDispose(() => subscription.dispose());
      return scene;
    },
  };
}
