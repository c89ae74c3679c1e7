import { createPrim, type Path, pathName, type SceneReader, traverse } from 'footlight/plugin-api';
import { canLookThrough } from './prim-cameras.ts';

const UNREAD = createPrim('');

/** Every prim that can be looked through, in the scene's order. It visits the whole scene. */
export function findViewpoints(scene: SceneReader): { path: Path; isCamera: boolean }[] {
  const found: { path: Path; isCamera: boolean }[] = [];
  traverse(scene, (prim, path) => {
    if (canLookThrough(prim) && !prim.get('abstract')) found.push({ path, isCamera: prim.type === 'Camera' });
  });
  return found;
}

/** The first camera prim with that name. */
export function cameraNamed(scene: SceneReader, name: string): Path | undefined {
  if (name.includes('/')) return undefined;
  let found: Path | undefined;
  // Reading a prim runs every filter on it, which those of other names are spared.
  const named: SceneReader = {
    getPrim: (path) => (pathName(path) === name ? scene.getPrim(path) : UNREAD),
    getChildPrimPaths: (path) => scene.getChildPrimPaths(path),
  };
  traverse(named, (prim, path) => {
    if (prim.type === 'Camera') found ??= path;
    return found === undefined;
  });
  return found;
}

/** As in `usdrecord`: that of the stage's render settings, or else one named `main_cam`. */
export function defaultCamera(scene: SceneReader): Path | undefined {
  const settings = scene.getPrim('/')?.get('metadata/renderSettingsPrimPath');
  const targets =
    typeof settings === 'string' && settings ? scene.getPrim(settings)?.get('attributes/camera') : undefined;
  const target: unknown = Array.isArray(targets) ? targets[0] : undefined;
  return typeof target === 'string' && scene.getPrim(target)?.type === 'Camera'
    ? target
    : cameraNamed(scene, 'main_cam');
}
