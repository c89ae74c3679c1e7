import {
  type Hit,
  mat4,
  type Matrix4,
  type Path,
  type Ray,
  rays,
  type Vec2,
  type Vec3,
  vec3,
  type View,
} from 'footlight/plugin-api';
import { hitGizmos } from '../gizmos/hit-test.ts';
import { type GizmoGroup, projectGizmo } from '../gizmos/project.ts';
import { clipToVolume, type Volume } from '../picking/volume.ts';
import type { Helper } from './helper.ts';

/** A helper as one viewport shows it. */
export interface ShownHelper extends GizmoGroup {
  readonly helper: Helper;
  readonly path: Path;
  readonly xform: Matrix4;
}

/** `scale` applies to those gizmos that keep their size on the screen. */
export function showHelper(helper: Helper, scale: number): ShownHelper {
  const { path, prim } = helper.object;
  const gizmos = helper.gizmos.map((gizmo) =>
    gizmo.scaleToViewport && scale !== 1
      ? { ...gizmo, xform: mat4.multiply(mat4.scaling([scale, scale, scale]), gizmo.xform ?? mat4.identity) }
      : gizmo,
  );
  return { helper, path, gizmos, xform: prim.get('xform') ?? mat4.identity };
}

/** The helpers under a screen point, the likeliest first. */
export function hitHelpers(helpers: readonly ShownHelper[], view: View, screen: Vec2): Hit[] {
  const ray = view.ray(screen);
  const find = (shown: ShownHelper): { position: Vec3; pixels: number } | undefined => {
    const { hitTest } = shown.helper;
    if (!hitTest) return hitGizmos(view, [shown], screen)[0];
    const inverse = mat4.invert(shown.xform);
    const local = inverse && hitTest(rays.transform(ray, inverse));
    return local && { position: mat4.transformPoint(shown.xform, local), pixels: 0 };
  };
  return helpers
    .flatMap((shown) => {
      const found = find(shown);
      if (!found) return [];
      const distance = vec3.dot(vec3.subtract(found.position, ray.origin), ray.direction);
      const normal = vec3.scale(ray.direction, -1);
      return {
        path: shown.path,
        instances: [],
        position: found.position,
        pixels: found.pixels,
        normal,
        distance,
      };
    })
    .sort((a, b) => a.pixels - b.pixels || a.distance - b.distance)
    .map(({ pixels: _pixels, ...hit }) => hit);
}

export function isHelperWithin({ gizmos, xform }: ShownHelper, view: View, volume: Volume): boolean {
  return gizmos.some(
    (gizmo) =>
      gizmo.hitTest !== false &&
      projectGizmo(gizmo, xform, view).some((run) => {
        const points = run.map(({ world }) => world);
        const pieces = gizmo.type === 'lines' ? points.map((_, i) => points.slice(i, i + 2)) : [points];
        return pieces.some((piece) => clipToVolume(volume, piece).length > 0);
      }),
  );
}

/** In the world. */
export function normalAlignOf({ helper, xform }: ShownHelper): Ray {
  return rays.transform(helper.normalAlign, xform);
}
