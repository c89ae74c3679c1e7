/** Ten filters of the kinds that studios write. Each is the source of a function for `mapPrims`. */
const MAPS = [
  `(prim, path) => (path.endsWith('_standIn') ? prim.with('visibility', false) : prim)`,
  `(prim) => (prim.get('purpose') === 'guide' ? prim.with('visibility', false) : prim)`,
  `(prim) => (prim.type === 'Mesh' ? prim.with('doubleSided', true) : prim)`,
  `(prim) => (prim.get('attributes/acme:matte') ? prim.with('materialBinding', '/Looks/Matte') : prim)`,
  `(prim, path) => (path.endsWith('Part0') ? prim.with('attributes/acme:layer', 'ground') : prim)`,
];
export const FILTERS = [...MAPS, ...MAPS];

/** The files of one plugin for each filter, as many as asked for. */
export function filterPlugins(count = FILTERS.length) {
  const files = Array.from({ length: count }, (_, i) => [
    [
      `f${i}/package.json`,
      JSON.stringify({ name: `f${i}`, version: '1.0.0', footlight: { api: '^1.0.0', entry: 'index.ts' } }),
    ],
    [
      `f${i}/index.ts`,
      `import { definePlugin, mapPrims } from 'footlight/plugin-api';
      export default definePlugin((host) => {
        host.filters.register({ name: 'f${i}', create: (input) => mapPrims(input, ${FILTERS[i % FILTERS.length]}) });
      });`,
    ],
  ]);
  return Object.fromEntries(files.flat());
}
