import {
  dragAboutAxis,
  type DragStep,
  type Gizmo,
  gizmos,
  type Handle,
  type HandleContext,
  type HandleEntry,
  mat4,
  type Rotation,
  rotatePrims,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import {
  AXIS_OPTION,
  COLOR_OPTION,
  LINE_WIDTH,
  ORIGIN,
  ownAxis,
  planeAxes,
  readOut,
  screenNormal,
  sized,
  toEye,
  toLocal,
  toWorld,
} from './axes.ts';

/** The radius of the ball and of the rings on it, as a share of the manipulator's size. */
export const BALL_RADIUS = 0.85;

/** The step to which angles snap while Shift is held, if the user has set none. */
const SHIFT_STEP = 15;

export function applyRotation(
  { apply, manipulator }: HandleContext,
  rotation: Rotation,
  step: DragStep,
): void {
  if (apply) apply(rotation, step);
  else rotatePrims(step.transaction, manipulator.paths, rotation);
}

function arc(axis: Vec3, from: Vec3, degrees: number): Vec3[] {
  const steps = Math.max(1, Math.ceil(Math.abs(degrees) / 5));
  return Array.from({ length: steps + 1 }, (_, i) =>
    mat4.transformDirection(mat4.rotation(axis, (degrees * i) / steps), from),
  );
}

/** The direction in a ring's plane that is nearest to `direction`. */
function inPlane(direction: Vec3, normal: Vec3): Vec3 {
  const flat = vec3.addScaled(direction, normal, -vec3.dot(direction, normal));
  return vec3.length(flat) > 1e-9 ? vec3.normalize(flat) : planeAxes(normal)[0];
}

/** A turn in progress. Its directions are in the world, since the manipulator may turn with it. */
interface Sweep {
  readonly axis: Vec3;
  readonly from: Vec3;
  degrees: number;
}

/** The slice of the ring that has been swept. Once the turn has gone right round, a full disc lies under it. */
function pieSlice({ manipulator }: HandleContext, { axis, from, degrees }: Sweep, radius: number): Gizmo[] {
  const rim = (sweep: number): Vec3[] =>
    arc(axis, from, sweep).map((point) => vec3.scale(toLocal(manipulator, point), radius));
  const fill = (points: Vec3[]): Gizmo => ({
    type: 'mesh',
    points: [ORIGIN, ...points],
    faces: [[0, ...points.map((_, i) => i + 1)]],
    shaded: false,
    opacity: 0.22,
  });
  const slice = rim(degrees % 360);
  const discs = Math.abs(degrees) >= 360 ? [fill(rim(360))] : [];
  return [...discs, fill(slice), gizmos.line(slice[0], ORIGIN, slice[slice.length - 1])];
}

function ring(context: HandleContext, radius: number, worldAxis: () => Vec3): Handle {
  const { manipulator } = context;
  let sweep: Sweep | undefined;
  return {
    gizmos() {
      const normal = toLocal(manipulator, sweep?.axis ?? worldAxis());
      const eye = toLocal(manipulator, toEye(manipulator));
      // The half behind the ball is left out, unless the ring is seen nearly face on or is being dragged.
      const isWhole = sweep !== undefined || Math.abs(vec3.dot(normal, eye)) > 0.97 || radius > BALL_RADIUS;
      const side = vec3.scale(vec3.cross(inPlane(eye, normal), normal), radius);
      const line = gizmos.line(...arc(normal, side, isWhole ? 360 : 180));
      return sized(context, [
        ...(sweep ? pieSlice(context, sweep, radius) : []),
        { ...line, width: LINE_WIDTH },
      ]);
    },
    start(start) {
      const [axis, center] = [worldAxis(), mat4.origin(manipulator.xform)];
      const turned = dragAboutAxis(start, center, axis);
      const current = (sweep = { axis, from: inPlane(vec3.subtract(start.point, center), axis), degrees: 0 });
      return {
        update(step) {
          const snap = manipulator.viewport.snapping.angle || (step.shift ? SHIFT_STEP : 0);
          current.degrees = snap ? Math.round(turned(step) / snap) * snap : turned(step);
          applyRotation(context, { axis, degrees: current.degrees }, step);
          return `${readOut(current.degrees, 1)}°`;
        },
        stop: () => void (sweep = undefined),
      };
    },
  };
}

export const rotateAxis: HandleEntry = {
  name: 'footlight.rotateAxis',
  description: 'A ring that turns about an axis. Its result is a Rotation',
  options: [AXIS_OPTION, COLOR_OPTION],
  create: (context) => ring(context, BALL_RADIUS, () => toWorld(context.manipulator, ownAxis(context))),
};

export const rotateView: HandleEntry = {
  name: 'footlight.rotateView',
  description: 'A ring that turns in the plane of the screen. Its result is a Rotation',
  options: [COLOR_OPTION],
  create: (context) => ring(context, 1.02, () => screenNormal(context.manipulator)),
};
