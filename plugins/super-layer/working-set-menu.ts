import type { Host, MenuEntry, MenuItem, Path, StageView } from 'footlight/plugin-api';

const COLLECTION_SCHEMA = 'CollectionAPI:';

/** Pins prims, and selects the members of their collections. */
export function workingSetMenu({ workingSets: { pinned } }: Host): MenuEntry {
  return {
    name: 'superLayer.workingSets',
    order: 410,
    items({ paths, stage }) {
      const isPinned = paths.length > 0 && paths.every((path) => pinned.has(path));
      const others = (): Path[] => pinned.paths().filter((path) => !paths.includes(path));
      const schemas = stage.prim(paths[0])?.appliedSchemas() ?? [];
      const collections = schemas.flatMap((schema): MenuItem[] => {
        if (!schema.startsWith(COLLECTION_SCHEMA)) return [];
        const name = schema.slice(COLLECTION_SCHEMA.length);
        return [
          {
            label: name,
            submenu: ['Select Collection'],
            run: () => members(stage, `${paths[0]}.collection:${name}`),
          },
        ];
      });
      return [
        {
          label: isPinned ? 'Unpin' : 'Pin',
          shortcut: 'P',
          disabled: paths.length === 0,
          run: () => pinned.set(isPinned ? others() : [...others(), ...paths]),
        },
        ...collections,
      ];
    },
  };
}

/** Those that are geometry, or that have nothing beneath them. A group may be a member while part of it is not. */
function members(stage: StageView, collection: string): Path[] {
  const set = stage.collection(collection);
  const visit = (path: Path): Path[] => {
    const prim = stage.prim(path);
    if (!prim?.isA('Imageable') && prim?.type) return [];
    const children = prim?.isA('Gprim') ? [] : (prim?.childPaths() ?? []);
    return children.length === 0 && set.contains(path) ? [path] : children.flatMap(visit);
  };
  return visit('/');
}
