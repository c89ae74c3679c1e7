import { gizmos, type HandleEntry, mat4, type Vec2, type Vec3, vec3 } from 'footlight/plugin-api';
import { COLOR_OPTION, ORIGIN, readOut, sized, toEye, toLocal } from './axes.ts';
import { applyRotation, BALL_RADIUS } from './rotate-axis.ts';

/** From this share of the radius on, the ball rolls at a steady rate, however far out the pointer goes. */
const RIM = 0.8;

/** The point of the unit ball under an offset from its centre, in radii, in the camera's space. */
function pointOnBall([x, y]: Vec2): Vec3 {
  const reach = Math.hypot(x, y);
  const tilt = reach < RIM ? Math.asin(reach) : Math.asin(RIM) + (reach - RIM) / Math.sqrt(1 - RIM ** 2);
  const spread = Math.sin(tilt) / (reach || 1);
  return [x * spread, y * spread, Math.cos(tilt)];
}

export const rotateBall: HandleEntry = {
  name: 'footlight.rotateBall',
  description: 'A trackball that tumbles without rolling about the line of sight. Its result is a Rotation',
  options: [{ ...COLOR_OPTION, default: [0.6, 0.6, 0.6] }],
  create: (context) => ({
    gizmos() {
      const { manipulator, state } = context;
      const outline = gizmos.circle(ORIGIN, toLocal(manipulator, toEye(manipulator)), BALL_RADIUS);
      const [points] = outline.lines;
      const faces = [points.map((_, i) => i)];
      return sized(context, [
        { type: 'mesh', points, faces, shaded: false, opacity: 0.08, display: state !== 'idle' },
        { ...outline, opacity: 0.6, hitTest: false },
      ]);
    },
    start({ view, position }) {
      const { xform, size } = context.manipulator;
      const center = view.worldToScreen(mat4.origin(xform)) ?? position;
      const radius = size * BALL_RADIUS;
      const under = ([x, y]: Vec2): Vec3 => pointOnBall([(x - center[0]) / radius, (center[1] - y) / radius]);
      const from = under(position);
      return {
        update(step) {
          const to = under(step.position);
          const normal = vec3.cross(from, to);
          const angle = (Math.atan2(vec3.length(normal), vec3.dot(from, to)) * 180) / Math.PI;
          const [x, y] = vec3.scale(vec3.normalize(normal), angle);
          const degrees = Math.hypot(x, y);
          const axis = mat4.transformDirection(view.cameraToWorld, degrees ? [x, y, 0] : [0, 1, 0]);
          applyRotation(context, { axis: vec3.normalize(axis), degrees }, step);
          return `${readOut(degrees, 1)}°`;
        },
      };
    },
  }),
};
