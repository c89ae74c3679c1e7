import { type FilterEntry, prunePrims } from 'footlight/plugin-api';

export const pruneByType: FilterEntry = {
  name: 'footlight.pruneByType',
  label: 'Prune by type',
  description: 'Leaves out the prims of some types, with all beneath them.',
  category: 'hierarchy',
  keepsInstancing: true,
  keepsTransforms: true,
  shared: true,
  settings: [{ name: 'types', label: 'Types', description: 'Such as: BasisCurves, Points', default: '' }],
  create(input, { settings }) {
    const types = new Set(settings.get<string>('types').match(/\w+/g));
    return types.size === 0 ? input : prunePrims(input, (prim) => types.has(prim.type));
  },
};
