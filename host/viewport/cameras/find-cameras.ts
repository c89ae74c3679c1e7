import { findPrims, type Path, pathName, type SceneReader } from 'footlight/plugin-api';
import { canLookThrough } from './prim-cameras.ts';

/** Every prim that can be looked through, in the scene's order. */
export function findViewpoints(scene: SceneReader): { path: Path; isCamera: boolean }[] {
  return findPrims(scene, (prim) => canLookThrough(prim) && !prim.get('abstract')).map((path) => ({
    path,
    isCamera: scene.getPrim(path)?.type === 'Camera',
  }));
}

/** The first camera prim with that name. `cameras` are all that it might be, in any order. */
export function cameraNamed(scene: SceneReader, name: string, cameras?: () => Path[]): Path | undefined {
  if (name.includes('/')) return undefined;
  const named = cameras?.().filter((path) => pathName(path) === name);
  if (named && named.length < 2) return named.at(0);
  return findPrims(scene, (prim, path) => prim.type === 'Camera' && pathName(path) === name).at(0);
}

/** As in `usdrecord`: that of the stage's render settings, or else one named `main_cam`. */
export function defaultCamera(scene: SceneReader, cameras?: () => Path[]): Path | undefined {
  const settings = scene.getPrim('/')?.get('metadata/renderSettingsPrimPath');
  const targets =
    typeof settings === 'string' && settings ? scene.getPrim(settings)?.get('attributes/camera') : undefined;
  const target: unknown = Array.isArray(targets) ? targets[0] : undefined;
  return typeof target === 'string' && scene.getPrim(target)?.type === 'Camera'
    ? target
    : cameraNamed(scene, 'main_cam', cameras);
}
