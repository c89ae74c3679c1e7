import {
  createReadPaths,
  createSceneIndex,
  type FilterEntry,
  type Notice,
  parentPath,
  type Path,
  type Prim,
  type WorkingSet,
  traverse,
  type Vec3,
} from 'footlight/plugin-api';
import { ancestorsOf } from './ancestors.ts';

interface Subtrees {
  readonly roots: readonly Path[];
  readonly ancestors: ReadonlySet<Path>;
  covers(path: Path): boolean;
}

function subtreesOf(roots: readonly Path[]): Subtrees {
  const known = new Set(roots);
  // No ancestor that is longer than every root needs looking up, which matters in a deep hierarchy.
  const longest = roots.reduce((most, root) => Math.max(most, root.length), 0);
  const covers = (path: Path): boolean => known.has(path) || (path !== '/' && covers(parentPath(path)));
  return {
    roots,
    ancestors: ancestorsOf(roots),
    covers: (path) =>
      longest > 0 && covers(path.length > longest ? parentPath(path.slice(0, longest + 1)) : path),
  };
}

/** A selected instance is like the other selected ones, and one that is selected in part is like no other. */
function marked(prim: Prim, path: Path, selected: Subtrees, color: Vec3): Prim {
  const isSelected = selected.covers(path);
  if (!isSelected && !(selected.roots.length > 0 && selected.ancestors.has(path))) return prim;
  const colored = isSelected ? prim.with('highlight', color) : prim;
  const prototype = prim.get('prototype');
  if (prototype === undefined) return colored;
  return colored.with('prototype', isSelected ? `${prototype} selected` : undefined);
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
    keepsInstancing: true,
    keepsTransforms: true,
    shared: true,
    settings: [
      { name: 'enabled', label: 'Highlight selection', default: true },
      { name: 'color', label: 'Colour', default: [1, 0.45, 0.08], hints: { widget: 'color' } },
    ],
    create(input, { settings, onDispose }) {
      if (!settings.get('enabled')) return input;
      const color = settings.get<Vec3>('color');
      let shown = selected;
      const read = createReadPaths();
      const scene = createSceneIndex({
        getPrim(path) {
          const prim = input.getPrim(path);
          if (prim) read.add(path);
          return prim && marked(prim, path, shown, color);
        },
        getChildPrimPaths: (path) => input.getChildPrimPaths(path),
      });
      input.subscribe(scene.notify);

      const subscription = selection.subscribe(() => {
        const before = shown;
        shown = selected;
        const notices: Notice[] = [];
        const isInstance = (prim: Prim | undefined): boolean => prim?.get('prototype') !== undefined;
        const dirty = (prim: Prim | undefined, path: Path): void =>
          void notices.push({
            type: 'dirtied',
            path,
            locators: isInstance(prim) ? ['highlight', 'prototype'] : ['highlight'],
          });
        for (const path of [...before.ancestors, ...shown.ancestors]) {
          const prim =
            before.ancestors.has(path) === shown.ancestors.has(path) ? undefined : input.getPrim(path);
          if (isInstance(prim)) dirty(prim, path);
        }
        for (const root of [...before.roots, ...shown.roots]) {
          if (before.covers(root) !== shown.covers(root)) traverse(read.within(input), dirty, root);
        }
        scene.notify(notices);
      });
      onDispose(() => subscription.dispose());
      return scene;
    },
  };
}
