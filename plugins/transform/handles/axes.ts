import {
  frameAlong,
  type Gizmo,
  type HandleContext,
  type ManipulatorContext,
  mat4,
  type Matrix4,
  type Setting,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';

export const AXES: readonly { name: string; axis: Vec3; color: Vec3 }[] = [
  { name: 'x', axis: [1, 0, 0], color: [0.96, 0.26, 0.26] },
  { name: 'y', axis: [0, 1, 0], color: [0.36, 0.86, 0.28] },
  { name: 'z', axis: [0, 0, 1], color: [0.26, 0.5, 1] },
];

export const ORIGIN: Vec3 = [0, 0, 0];
export const LINE_WIDTH = 2;

export const COLOR_OPTION: Setting = { name: 'color', default: [0.45, 0.85, 0.95] };
export const AXIS_OPTION: Setting = {
  name: 'axis',
  description: "In the manipulator's space. For a plane or a ring, its normal",
  default: [1, 0, 0],
};

export function ownAxis({ options }: HandleContext): Vec3 {
  return vec3.normalize(options.get<Vec3>('axis'));
}

export function toWorld(manipulator: ManipulatorContext, direction: Vec3): Vec3 {
  return vec3.normalize(mat4.transformDirection(manipulator.xform, direction));
}

export function toLocal(manipulator: ManipulatorContext, direction: Vec3): Vec3 {
  return vec3.normalize(mat4.transformDirection(mat4.invert(manipulator.xform) ?? mat4.identity, direction));
}

/** From the manipulator towards the eye, in the world. */
export function toEye({ viewport, xform }: ManipulatorContext): Vec3 {
  return vec3.scale(viewport.view.directionTo(mat4.origin(xform)), -1);
}

/** The normal of the screen, in the world. */
export function screenNormal({ viewport }: ManipulatorContext): Vec3 {
  return mat4.axis(viewport.view.cameraToWorld, 2);
}

/** From 0 for an axis that lies across the view to 1 for one that points at the eye. */
function foreshortening(context: HandleContext): number {
  return Math.abs(vec3.dot(toWorld(context.manipulator, ownAxis(context)), toEye(context.manipulator)));
}

/** An axis that points at the eye, or a plane that is seen edge-on, is too coarse to drag and only in the way. */
export const isAxisUsable = (context: HandleContext): boolean =>
  context.state === 'dragging' || foreshortening(context) < 0.985;
const isPlaneUsable = (context: HandleContext): boolean =>
  context.state === 'dragging' || foreshortening(context) > 0.12;

/** Gives shapes the handle's colour and the manipulator's size on the screen, which is 1 in their units. */
export function sized({ manipulator: { size }, options }: HandleContext, shapes: readonly Gizmo[]): Gizmo[] {
  const xform = mat4.scaling([size, size, size]);
  return shapes.map((shape) => ({
    color: options.get<Vec3>('color'),
    ...shape,
    xform,
    scaleToViewport: true,
  }));
}

/** The manipulator's size in world units. */
export function worldSize({ size, viewport, xform }: ManipulatorContext): number {
  return size * viewport.view.pixelSize(mat4.origin(xform));
}

/** Two directions in the plane with this normal: the other two axes, if it is an axis itself. */
export function planeAxes(normal: Vec3): [Vec3, Vec3] {
  const others = AXES.map(({ axis }) => axis).filter((axis) => vec3.dot(axis, normal) === 0);
  if (others.length === 2) return [others[0], others[1]];
  const frame = frameAlong(normal);
  return [mat4.axis(frame, 0), mat4.axis(frame, 1)];
}

/** The little square between two axes by which their plane is dragged. */
export function planeSquare(context: HandleContext): Gizmo[] {
  if (!isPlaneUsable(context)) return [];
  const normal = ownAxis(context);
  const frame: Matrix4 = mat4.fromAxes(...planeAxes(normal), normal);
  const [near, far] = [0.42, 0.6];
  const corners: Vec3[] = [
    [near, near, 0],
    [far, near, 0],
    [far, far, 0],
    [near, far, 0],
  ];
  const points = corners.map((corner) => mat4.transformPoint(frame, corner));
  return sized(context, [
    { type: 'mesh', points, faces: [[0, 1, 2, 3]], shaded: false, opacity: 0.45 },
    { type: 'lines', lines: [[...points, points[0]]], hitTest: false },
  ]);
}

/** A number for a read-out. */
export function readOut(value: number, decimals = 3): string {
  return (Number(value.toFixed(decimals)) + 0).toFixed(decimals);
}
