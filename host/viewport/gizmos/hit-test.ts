import {
  type Gizmo,
  rays,
  type TextGizmo,
  type Vec2,
  type Vec3,
  vec3,
  type View,
} from 'footlight/plugin-api';
import { type GizmoGroup, projectGizmo, type ScreenPoint } from './project.ts';

/** How far from a line, a marker or an edge the pointer may be, in pixels. */
const REACH = 6;
export const MARKER_SIZE = 8;
export const TEXT_SIZE = 12;

export interface GizmoHit<Group extends GizmoGroup = GizmoGroup> {
  readonly group: Group;
  readonly gizmo: Gizmo;
  /** The point of the gizmo that is nearest to the pointer, in the world. */
  readonly position: Vec3;
  /** How far the pointer is from it: 0 inside a face. */
  readonly pixels: number;
  /** Along the pointer's ray. */
  readonly distance: number;
}

type Nearness = Pick<GizmoHit, 'position' | 'pixels'>;

/** The gizmos within reach of a screen point, each once: nearest on the screen first, and then nearest to the eye. */
export function hitGizmos<Group extends GizmoGroup>(
  view: View,
  groups: readonly Group[],
  screen: Vec2,
): GizmoHit<Group>[] {
  const ray = view.ray(screen);
  const best = (a: GizmoHit, b: GizmoHit): number => a.pixels - b.pixels || a.distance - b.distance;
  const hitsOf = (group: Group, gizmo: Gizmo): GizmoHit<Group>[] =>
    projectGizmo(gizmo, group.xform, view)
      .flatMap((run) => nearness(gizmo, run, screen, view))
      .filter(({ pixels }) => pixels <= REACH)
      .map((near) => ({
        ...near,
        group,
        gizmo,
        distance: vec3.dot(vec3.subtract(near.position, ray.origin), ray.direction),
      }))
      .sort(best);
  return groups
    .flatMap((group) =>
      group.gizmos.flatMap((gizmo) => (gizmo.hitTest === false ? [] : hitsOf(group, gizmo).slice(0, 1))),
    )
    .sort(best);
}

function nearness(gizmo: Gizmo, run: readonly ScreenPoint[], screen: Vec2, view: View): Nearness[] {
  const [{ x, y, world }] = run;
  if (gizmo.type === 'marker') {
    const pixels = Math.hypot(screen[0] - x, screen[1] - y) - (gizmo.size ?? MARKER_SIZE) / 2;
    return [{ position: world, pixels: Math.max(0, pixels) }];
  }
  if (gizmo.type === 'text') return isOverText(gizmo, run[0], screen) ? [{ position: world, pixels: 0 }] : [];
  if (gizmo.type === 'mesh' && isInside(run, screen)) {
    return [{ position: rays.hitPlane(view.ray(screen), world, faceNormal(run)) ?? world, pixels: 0 }];
  }
  return run.slice(1).map((end, i) => nearestOnSegment(run[i], end, screen, view));
}

function isOverText({ text, offset = [0, 0] }: TextGizmo, at: ScreenPoint, [x, y]: Vec2): boolean {
  const along = x - at.x - offset[0];
  return (
    along >= 0 && along <= text.length * TEXT_SIZE * 0.55 && Math.abs(y - at.y - offset[1]) <= TEXT_SIZE / 2
  );
}

function nearestOnSegment(a: ScreenPoint, b: ScreenPoint, [x, y]: Vec2, view: View): Nearness {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const t = Math.min(1, Math.max(0, ((x - a.x) * dx + (y - a.y) * dy) / (dx * dx + dy * dy || 1)));
  // Equal steps on the screen are longer at the far end of the segment.
  const [nearA, nearB] = [(1 - t) / view.pixelSize(a.world), t / view.pixelSize(b.world)];
  return {
    position: vec3.lerp(a.world, b.world, nearB / (nearA + nearB)),
    pixels: Math.hypot(a.x + dx * t - x, a.y + dy * t - y),
  };
}

function isInside(polygon: readonly ScreenPoint[], [x, y]: Vec2): boolean {
  const crossings = polygon.filter((a, i) => {
    const b = polygon[(i + 1) % polygon.length];
    return a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y);
  });
  return crossings.length % 2 === 1;
}

/** In the world, of length 1. */
export function faceNormal(face: readonly ScreenPoint[]): Vec3 {
  const spokes = face.map(({ world }) => vec3.subtract(world, face[0].world));
  return vec3.normalize(
    spokes
      .slice(1)
      .map((spoke, i) => vec3.cross(spokes[i], spoke))
      .reduce(vec3.add, [0, 0, 0]),
  );
}
