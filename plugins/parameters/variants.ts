import {
  type MenuEntry,
  parentPath,
  type Path,
  type PrimView,
  type StageView,
  type VariantSetView,
} from 'footlight/plugin-api';

/** A click in the viewport selects a mesh, while its variants are those of the asset above it. Nearest first. */
export function variantSetsAbove(stage: StageView, path: Path): { prim: PrimView; set: VariantSetView }[] {
  const prim = path === '/' ? undefined : stage.prim(path);
  if (!prim) return [];
  return [...prim.variantSets().map((set) => ({ prim, set })), ...variantSetsAbove(stage, parentPath(path))];
}

/** Switches a variant on all the selected prims that have it, or on their assets. */
export const variantMenu: MenuEntry = {
  name: 'parameters.variants',
  order: 400,
  items({ paths, stage }) {
    const editable = (path: Path): ReturnType<typeof variantSetsAbove> =>
      variantSetsAbove(stage, path).filter(({ prim }) => !prim.isInstanceProxy);
    const offered = editable(paths[0] ?? '/').map(({ set }) => set);
    const nearest = offered.filter((set) => offered.find(({ name }) => name === set.name) === set);
    return nearest.flatMap(({ name, options, selection }) =>
      options.map((option) => ({
        label: option,
        submenu: ['Variants', name],
        checked: option === selection,
        run(transaction) {
          for (const path of paths) {
            const owner = editable(path).find(({ set }) => set.name === name && set.options.includes(option));
            if (owner) transaction.overridePrim(owner.prim.path).selectVariant(name, option);
          }
        },
      })),
    );
  },
};
