import {
  type FilterEntry,
  hasPathPrefix,
  isDrawable,
  mapPrims,
  type Path,
  type SceneIndex,
  type WorkingSet,
  traverse,
} from 'footlight/plugin-api';
import { hidden } from './hidden.ts';

/** The roots, and the prototypes that the instancers beneath them draw. */
function withPrototypes(scene: SceneIndex, roots: readonly Path[]): Path[] {
  const all = new Set(roots);
  for (const root of all) {
    traverse(scene, (prim) => prim.get('instancer/prototypes')?.forEach((path) => all.add(path)), root);
  }
  return [...all];
}

/** As in Maya, it keeps what was selected when it was switched on, so that selecting within that changes nothing. */
export function isolateSelection(selection: WorkingSet): FilterEntry {
  const isolated = new Map<string, readonly Path[]>();
  // Reading the selection in `create` would make the filter follow it.
  let selected = selection.paths();
  selection.subscribe(() => (selected = selection.paths()));

  return {
    name: 'footlight.isolateSelection',
    label: 'Isolate selection',
    description: 'Shows only the geometry that was selected when this was switched on.',
    settings: [{ name: 'enabled', label: 'Isolate selection', default: false }],
    create(input, { settings, viewport }) {
      if (!settings.get('enabled')) {
        isolated.delete(viewport.id);
        return input;
      }
      const roots = isolated.get(viewport.id) ?? selected;
      isolated.set(viewport.id, roots);
      const kept = withPrototypes(input, roots);
      return mapPrims(input, (prim, path) => {
        if (kept.some((root) => hasPathPrefix(path, root))) return prim;
        if (prim.type !== 'PointInstancer') return isDrawable(prim) ? hidden(prim) : prim;
        return roots.some((root) => hasPathPrefix(root, path)) ? prim : hidden(prim);
      });
    },
  };
}
