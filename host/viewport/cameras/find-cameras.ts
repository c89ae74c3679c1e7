import {
  findPrims,
  parentPath,
  type Path,
  pathName,
  type Prim,
  type SceneReader,
} from 'footlight/plugin-api';
import { canLookThrough } from './prim-cameras.ts';

/** Every prim that can be looked through, in the scene's order. */
export function findViewpoints(scene: SceneReader): { path: Path; isCamera: boolean }[] {
  return findPrims(scene, (prim) => canLookThrough(prim) && !prim.get('abstract')).map((path) => ({
    path,
    isCamera: scene.getPrim(path)?.type === 'Camera',
  }));
}

function isInInstance(scene: SceneReader, path: Path): boolean {
  const parent = parentPath(path);
  return (
    parent !== '/' && (scene.getPrim(parent)?.get('prototype') !== undefined || isInInstance(scene, parent))
  );
}

/**
 * The first camera with that name that is in no class or `over`. `cameras` are all that it might be, in any order, but
 * that one stands for those in other instances of its prototype.
 */
export function cameraNamed(scene: SceneReader, name: string, cameras?: () => Path[]): Path | undefined {
  if (name.includes('/')) return undefined;
  const isWanted = (prim: Prim | undefined, path: Path): boolean =>
    prim?.type === 'Camera' && pathName(path) === name && !prim.get('abstract');
  const named = cameras?.().filter((path) => isWanted(scene.getPrim(path), path));
  const isSettled = named && named.length < 2 && !named.some((path) => isInInstance(scene, path));
  return (isSettled ? named : findPrims(scene, isWanted)).at(0);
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
