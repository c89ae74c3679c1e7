import { childPath, defineAncestors, type Path, refuse, type Transaction } from 'footlight/plugin-api';

export const DEFAULT_SURFACE = 'UsdPreviewSurface';

export const surfacePath = (material: Path): Path => childPath(material, 'surface');

/** A material with one shader. The inputs that the node has already given that shader stay. */
export function defineMaterial(transaction: Transaction, path: Path, shaderId: string): void {
  defineAncestors(transaction, path);
  transaction
    .definePrim(path, 'Material')
    .setConnections('outputs:surface', 'token', [`${surfacePath(path)}.outputs:surface`]);
  transaction
    .definePrim(surfacePath(path), 'Shader')
    .setAttribute('info:id', 'token', shaderId)
    .setAttribute('outputs:surface', 'token', undefined);
}

/** Binds a material to those of the prims that can have one. On a group it also wins over the bindings beneath. */
export function bindMaterial(transaction: Transaction, material: Path, paths: readonly Path[]): void {
  const prims = paths.flatMap((path) => transaction.stage.prim(path) ?? []);
  const bindable = prims.filter(
    (prim) => prim.isA('Imageable') || prim.isA('GeomSubset') || prim.type === '',
  );
  if (bindable.length === 0) refuse(`Select the geometry that is to get ${material}.`);
  for (const prim of bindable) {
    const refusal = transaction.refusal(prim.path, 'material:binding');
    if (refusal) refuse(refusal);
    const metadata =
      prim.isA('Gprim') || prim.isA('GeomSubset') ? {} : { bindMaterialAs: 'strongerThanDescendants' };
    transaction
      .overridePrim(prim.path)
      .applySchema('MaterialBindingAPI')
      .setTargets('material:binding', [material], { metadata });
  }
}
