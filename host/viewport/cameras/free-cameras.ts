import {
  type Bounds,
  bounds,
  type FreeCamera,
  mat4,
  type Matrix4,
  type SceneReader,
  type Vec2,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import { focusOf, orbit, withFocus } from './moves.ts';
import { fitFrustum, type Frustum } from './view.ts';

/** How far each camera is turned about the up axis, and tilted down, in degrees. */
const ANGLES: Record<FreeCamera, Vec2> = {
  persp: [30, 22],
  top: [0, 90],
  bottom: [0, -90],
  front: [0, 0],
  back: [180, 0],
  left: [-90, 0],
  right: [90, 0],
};

export const FREE_CAMERAS = Object.keys(ANGLES) as FreeCamera[];

export function isFreeCamera(name: string): name is FreeCamera {
  return Object.hasOwn(ANGLES, name);
}

export function upAxisOf(scene: SceneReader): Vec3 {
  return scene.getPrim('/')?.get('metadata/upAxis') === 'Z' ? [0, 0, 1] : [0, 1, 0];
}

/** A camera at the origin that looks at the scene's front. */
export function facingFront(up: Vec3): Matrix4 {
  return mat4.fromAxes([1, 0, 0], up, vec3.cross([1, 0, 0], up));
}

/** A 35 mm lens on a 36 by 24 mm gate. */
export const FREE_LENS: Frustum['window'] = { center: [0, 0], size: [36 / 35, 24 / 35] };

/** What an empty scene is framed by. */
export const EMPTY_BOUNDS: Bounds = { min: [-5, -5, -5], max: [5, 5, 5] };

/** A free camera that looks at the origin, before it is framed. */
export function createFreeCamera(name: FreeCamera, up: Vec3): Frustum {
  const front = { cameraToWorld: facingFront(up), window: FREE_LENS, near: 0.1, far: 1000, focalDistance: 1 };
  return orbit(withFocus({ ...front, isPerspective: name === 'persp' }, [0, 0, 0], 1), up, ...ANGLES[name]);
}

const FRAME_MARGIN = 1.15;

/** Moves a camera, without turning it, so that a box fills a picture of this shape. */
export function frameBounds(camera: Frustum, box: Bounds, aspect: number): Frustum {
  const center = bounds.center(box);
  const [width, height] = fitFrustum(camera, aspect).window.size;
  const axes = [0, 1, 2].map((i) => mat4.axis(camera.cameraToWorld, i));
  const distances = bounds.corners(box).map((corner) => {
    const [x, y, z] = axes.map((axis) => vec3.dot(axis, vec3.subtract(corner, center)));
    const fill = 2 * FRAME_MARGIN * Math.max(Math.abs(x) / width, Math.abs(y) / height);
    return camera.isPerspective ? fill + z * FRAME_MARGIN : fill * camera.focalDistance;
  });
  return withFocus(camera, center, Math.max(...distances) || camera.focalDistance);
}

/** The nearest that the near plane comes, as a share of the far one, so that a 24-bit depth buffer suffices. */
const LEAST_NEAR = 1e-5;

/** Sets the clipping planes around the scene. */
export function clipAround(camera: Frustum, scene: Bounds | undefined): Frustum {
  const { cameraToWorld, focalDistance } = camera;
  const depths = [focusOf(camera), ...(scene ? bounds.corners(scene) : [])].map((point) =>
    vec3.dot(vec3.subtract(mat4.origin(cameraToWorld), point), mat4.axis(cameraToWorld, 2)),
  );
  const [nearest, farthest] = [Math.min(...depths), Math.max(...depths)];
  if (!camera.isPerspective) {
    // An orthographic view also sees what is behind it, with room for lights and for things that are dragged.
    const room = 10 * (farthest - nearest + focalDistance);
    return { ...camera, near: nearest - room, far: farthest + room };
  }
  const near = Math.max(
    nearest / 2,
    Math.min(focalDistance / 10, Math.max(focalDistance / 200, farthest * LEAST_NEAR)),
  );
  return { ...camera, near, far: farthest * 2 };
}
