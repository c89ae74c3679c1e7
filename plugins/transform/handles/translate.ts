import {
  type Drag,
  dragAlongLine,
  dragOnPlane,
  type DragStep,
  gizmos,
  type HandleContext,
  type HandleEntry,
  mat4,
  translatePrims,
  type Setting,
  type Vec3,
  vec3,
  type Viewport,
} from 'footlight/plugin-api';
import {
  AXES,
  AXIS_OPTION,
  COLOR_OPTION,
  isAxisUsable,
  LINE_WIDTH,
  ORIGIN,
  ownAxis,
  planeAxes,
  planeSquare,
  readOut,
  screenNormal,
  sized,
  toWorld,
} from './axes.ts';

const SNAP_OPTION: Setting = {
  name: 'snapToSelf',
  description: "Whether it snaps to the points of the manipulator's own prims",
  default: false,
};

/** Brings a move along a direction to the grid: to one of its lines along a world axis, or else by whole cells. */
function snapDistance(viewport: Viewport, origin: Vec3, direction: Vec3, distance: number): number {
  const isWorldAxis = direction.some((part) => Math.abs(part) > 1 - 1e-9);
  const start = isWorldAxis ? vec3.dot(origin, direction) : 0;
  return viewport.snapLength(start + distance) - start;
}

/** A drag that follows the pointer with `follow`, and that snapping may move along any of `directions`. */
function moveDrag(
  context: HandleContext,
  directions: readonly Vec3[],
  follow: (step: DragStep) => Vec3,
): Drag {
  const { manipulator, options, apply } = context;
  const { viewport, paths, xform } = manipulator;
  const origin = mat4.origin(xform);
  const rebuild = (distanceAlong: (direction: Vec3) => number): Vec3 =>
    directions.reduce((sum, direction) => vec3.addScaled(sum, direction, distanceAlong(direction)), ORIGIN);

  function snapped(step: DragStep): Vec3 {
    const move = follow(step);
    const { points, grid } = viewport.snapping;
    const point =
      points && viewport.nearestPoint(step.position, { ignore: options.get('snapToSelf') ? [] : paths });
    if (point) return rebuild((direction) => vec3.dot(vec3.subtract(point, origin), direction));
    if (!grid) return move;
    return rebuild((direction) => snapDistance(viewport, origin, direction, vec3.dot(move, direction)));
  }

  return {
    update(step) {
      const by = snapped(step);
      if (apply) apply(by, step);
      else translatePrims(step.transaction, paths, by);
      const along = (index: number): number => vec3.dot(by, vec3.normalize(mat4.axis(xform, index)));
      if (directions.length === 1) return readOut(vec3.dot(by, directions[0]));
      return AXES.map(({ name }, index) => `${name} ${readOut(along(index))}`).join('   ');
    },
  };
}

export const translateAxis: HandleEntry = {
  name: 'footlight.translateAxis',
  description: 'An arrow that moves along an axis. Its result is the move, in the world',
  options: [AXIS_OPTION, COLOR_OPTION, SNAP_OPTION],
  create: (context) => ({
    gizmos() {
      if (!isAxisUsable(context)) return [];
      const at = (distance: number): Vec3 => vec3.scale(ownAxis(context), distance);
      return sized(context, [
        { ...gizmos.line(at(0.18), at(0.8)), width: LINE_WIDTH },
        gizmos.cone(at(0.8), at(1.02), 0.06),
      ]);
    },
    start(start) {
      const direction = toWorld(context.manipulator, ownAxis(context));
      const distance = dragAlongLine(start, direction);
      return moveDrag(context, [direction], (step) => vec3.scale(direction, distance(step)));
    },
  }),
};

export const translatePlane: HandleEntry = {
  name: 'footlight.translatePlane',
  description: 'A square that moves in a plane. Its result is the move, in the world',
  options: [AXIS_OPTION, COLOR_OPTION, SNAP_OPTION],
  create: (context) => ({
    gizmos: () => planeSquare(context),
    start(start) {
      const [u, v] = planeAxes(ownAxis(context)).map((axis) => toWorld(context.manipulator, axis));
      return moveDrag(context, [u, v], dragOnPlane(start, vec3.cross(u, v)));
    },
  }),
};

export const translateView: HandleEntry = {
  name: 'footlight.translateView',
  description: 'A square at the centre that moves across the screen. Its result is the move, in the world',
  options: [COLOR_OPTION, SNAP_OPTION],
  create: (context) => ({
    gizmos: () => sized(context, [{ type: 'marker', marker: 'hollowBox', position: ORIGIN, size: 16 }]),
    start(start) {
      const { viewport, xform } = context.manipulator;
      const across = dragOnPlane(start, screenNormal(context.manipulator));
      const toGrid = (step: DragStep): Vec3 | undefined => {
        // In perspective the grid is the ground, and the plane of the screen would never reach its lines.
        const point =
          viewport.snapping.grid && start.view.isPerspective && viewport.pointOnPlane(step.position);
        return point ? vec3.subtract(point, mat4.origin(xform)) : undefined;
      };
      const worldAxes = AXES.map(({ axis }) => axis);
      return moveDrag(context, worldAxes, (step) => toGrid(step) ?? across(step));
    },
  }),
};
