import {
  dragAlongLine,
  type DragStart,
  type DragStep,
  type Gizmo,
  gizmos,
  type Handle,
  type HandleContext,
  type HandleEntry,
  mat4,
  type Matrix4,
  scalePrims,
  type Scaling,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import {
  AXIS_OPTION,
  COLOR_OPTION,
  isAxisUsable,
  LINE_WIDTH,
  ORIGIN,
  ownAxis,
  planeAxes,
  planeSquare,
  readOut,
  sized,
  worldSize,
} from './axes.ts';

/** A scale of zero could never be dragged back. */
const SMALLEST_FACTOR = 1e-4;

/** Factors go in these steps while Shift is held, or grid snapping is on. */
const SNAP_STEP = 0.1;

/** What tells one scale handle from another. */
interface ScaleHandle {
  gizmos(factor: number): Gizmo[];
  follow(start: DragStart): (step: DragStep) => number;
  /** Along the handle's axis, and along the two that cross it. */
  factors(factor: number): Vec3;
  readonly axis: Vec3;
}

function scaleHandle(context: HandleContext, handle: ScaleHandle): Handle {
  const { manipulator, apply } = context;
  let factor = 1;
  return {
    gizmos: () => handle.gizmos(factor),
    start(start) {
      const follow = handle.follow(start);
      const axes: Matrix4 = mat4.multiply(
        mat4.fromAxes(handle.axis, ...planeAxes(handle.axis)),
        manipulator.xform,
      );
      return {
        update(step) {
          const snaps = step.shift || manipulator.viewport.snapping.grid;
          factor = snaps ? Math.round(follow(step) / SNAP_STEP) * SNAP_STEP : follow(step);
          if (Math.abs(factor) < SMALLEST_FACTOR) factor = SMALLEST_FACTOR;
          const scaling: Scaling = { factors: handle.factors(factor), axes };
          if (apply) apply(scaling, step);
          else scalePrims(step.transaction, manipulator.paths, scaling);
          return `× ${readOut(factor)}`;
        },
        stop: () => void (factor = 1),
      };
    },
  };
}

/** The factor that keeps the grabbed point under the pointer, as it goes to and from the centre. */
function followOutwards(
  { manipulator }: HandleContext,
  start: DragStart,
  direction: Vec3,
): (step: DragStep) => number {
  const outwards = vec3.normalize(direction);
  const reach = vec3.dot(vec3.subtract(start.point, mat4.origin(manipulator.xform)), outwards);
  const distance = dragAlongLine(start, outwards);
  return (step) => 1 + distance(step) / Math.max(reach, worldSize(manipulator) / 10);
}

function cube(center: Vec3, size: number): Gizmo {
  return gizmos.box({
    min: vec3.addScaled(center, [1, 1, 1], -size / 2),
    max: vec3.addScaled(center, [1, 1, 1], size / 2),
  });
}

export const scaleAxis: HandleEntry = {
  name: 'footlight.scaleAxis',
  description: 'A cube on a stalk that scales along an axis. Its result is a Scaling',
  options: [AXIS_OPTION, COLOR_OPTION],
  create(context) {
    const axis = ownAxis(context);
    return scaleHandle(context, {
      axis,
      factors: (factor) => [factor, 1, 1],
      follow: (start) =>
        followOutwards(context, start, mat4.transformDirection(context.manipulator.xform, axis)),
      gizmos(factor) {
        if (!isAxisUsable(context)) return [];
        const end = vec3.scale(axis, 0.92 * factor);
        const stalk = gizmos.line(vec3.scale(axis, 0.18 * factor), end);
        return sized(context, [{ ...stalk, width: LINE_WIDTH }, cube(end, 0.11)]);
      },
    });
  },
};

export const scalePlane: HandleEntry = {
  name: 'footlight.scalePlane',
  description: 'A square that scales evenly in a plane. Its result is a Scaling',
  options: [AXIS_OPTION, COLOR_OPTION],
  create: (context) =>
    scaleHandle(context, {
      axis: ownAxis(context),
      factors: (factor) => [1, factor, factor],
      follow: (start) =>
        followOutwards(context, start, vec3.subtract(start.point, mat4.origin(context.manipulator.xform))),
      gizmos: () => planeSquare(context),
    }),
};

export const scaleUniform: HandleEntry = {
  name: 'footlight.scaleUniform',
  description: 'A cube at the centre that scales evenly, up to the right. Its result is a Scaling',
  options: [COLOR_OPTION],
  create: (context) =>
    scaleHandle(context, {
      axis: [1, 0, 0],
      factors: (factor) => [factor, factor, factor],
      follow: (start) => (step) => 2 ** ((step.position[0] - start.position[0]) / context.manipulator.size),
      gizmos: () => sized(context, [cube(ORIGIN, 0.13)]),
    }),
};
