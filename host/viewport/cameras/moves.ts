import { mat4, type Matrix4, type Vec2, type Vec3, vec3 } from 'footlight/plugin-api';
import type { Frustum } from './view.ts';

/** The point that a camera orbits. */
export function focusOf({ cameraToWorld, focalDistance }: Frustum): Vec3 {
  return mat4.transformPoint(cameraToWorld, [0, 0, -focalDistance]);
}

/** Moves a camera, without turning it, to look at `focus`. An orthographic one zooms with the distance. */
export function withFocus(camera: Frustum, focus: Vec3, distance: number): Frustum {
  // Closer than this, the camera's position has too few digits left to move by.
  const focalDistance = Math.min(Math.max(distance, vec3.length(focus) * 1e-9, 1e-9), 1e15);
  const zoom = camera.isPerspective ? 1 : focalDistance / camera.focalDistance;
  const eye = vec3.addScaled(focus, mat4.axis(camera.cameraToWorld, 2), focalDistance);
  const { center, size } = camera.window;
  return {
    ...camera,
    cameraToWorld: [...camera.cameraToWorld.slice(0, 12), ...eye, 1],
    window: { center, size: [size[0] * zoom, size[1] * zoom] },
    focalDistance,
  };
}

/** Turns a camera around its focus: about the up axis, and up over the top. The horizon stays level. */
export function orbit(camera: Frustum, up: Vec3, around: number, over: number): Frustum {
  const turned = mat4.multiply(
    mat4.rotation([1, 0, 0], -over),
    camera.cameraToWorld,
    mat4.rotation(up, around),
  );
  return withFocus({ ...camera, cameraToWorld: rigid(turned) }, focusOf(camera), camera.focalDistance);
}

/** Moves a camera right and up, in world units. */
export function pan(camera: Frustum, [right, up]: Vec2): Frustum {
  return { ...camera, cameraToWorld: mat4.multiply(mat4.translation([right, up, 0]), camera.cameraToWorld) };
}

/** Multiplies the distance to the focus. `anchor`, a point as deep as the focus, stays where it is on the screen. */
export function dolly(camera: Frustum, factor: number, anchor: Vec3 = focusOf(camera)): Frustum {
  return withFocus(camera, vec3.lerp(anchor, focusOf(camera), factor), camera.focalDistance * factor);
}

/** A matrix without its scale, shear and mirroring. Its z keeps its direction. */
export function rigid(matrix: Matrix4): Matrix4 {
  const z = vec3.normalize(mat4.axis(matrix, 2));
  const x = vec3.normalize(vec3.cross(mat4.axis(matrix, 1), z));
  const origin = mat4.origin(matrix);
  return vec3.length(x) > 0 ? mat4.fromAxes(x, vec3.cross(z, x), z, origin) : mat4.translation(origin);
}
