import { mapPrims, mat4, parentPath, type Path, prunePrims, type SceneIndex } from 'footlight/plugin-api';

const isTopmost = (path: Path): boolean => path !== '/' && parentPath(path) === '/';

/** Makes a prim of the flattened stage act as the parent of a producer's prims. */
export function followNode(produced: SceneIndex, stage: SceneIndex, node: Path): SceneIndex {
  const present = prunePrims(produced, (_, path) => isTopmost(path) && !stage.getPrim(node));
  return mapPrims(present, (prim, path) => {
    const parent = isTopmost(path) ? stage.getPrim(node) : undefined;
    if (!parent) return prim;
    return prim
      .with('xform', mat4.multiply(prim.get('xform') ?? mat4.identity, parent.get('xform') ?? mat4.identity))
      .with('resetXformStack', true)
      .with('visibility', parent.get('visibility') !== false && prim.get('visibility') !== false);
  });
}
