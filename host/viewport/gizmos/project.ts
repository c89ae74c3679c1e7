import { type Gizmo, mat4, type Matrix4, type Vec3, vec3, type View } from 'footlight/plugin-api';

/** The gizmos of one owner, such as a handle or a helper. */
export interface GizmoGroup {
  readonly gizmos: readonly Gizmo[];
  /** From the owner's space to the world. */
  readonly xform?: Matrix4;
  /** Which gizmos have their selected colour: all, or one. */
  readonly selected?: boolean | Gizmo;
}

/** From a gizmo's own space to the world. */
export function gizmoToWorld(gizmo: Gizmo, owner: Matrix4 | undefined, view: View): Matrix4 {
  const toWorld = owner ?? mat4.identity;
  if (!gizmo.scaleToViewport) return gizmo.xform ? mat4.multiply(gizmo.xform, toWorld) : toWorld;
  const own = gizmo.xform ?? mat4.identity;
  const origin = mat4.transformPoint(toWorld, mat4.origin(own));
  const [x, y, z] = [0, 1, 2].map((i) =>
    vec3.scale(vec3.normalize(mat4.axis(toWorld, i)), view.pixelSize(origin)),
  );
  return [...mat4.multiply(own, mat4.fromAxes(x, y, z)).slice(0, 12), ...origin, 1];
}

/** A point on the screen, with the point in the world that it shows. */
export interface ScreenPoint {
  readonly x: number;
  readonly y: number;
  readonly world: Vec3;
}

/**
 * Takes a run of world points to the screen. What lies behind the eye is cut off, which may break a line into
 * several runs; the runs of a polygon that ends where it starts still make one polygon together.
 */
function projectRun(view: View, points: readonly Vec3[]): ScreenPoint[][] {
  const nearest = view.isPerspective ? view.focalDistance * 1e-4 : -Infinity;
  const depths = points.map((point) => -mat4.transformPoint(view.viewMatrix, point)[2] - nearest);
  const runs: ScreenPoint[][] = [[]];
  const add = (world: Vec3): void => {
    const screen = view.worldToScreen(world);
    if (screen) runs[runs.length - 1].push({ x: screen[0], y: screen[1], world });
  };
  points.forEach((point, i) => {
    const crosses = i > 0 && depths[i] > 0 !== depths[i - 1] > 0;
    if (crosses) add(vec3.lerp(points[i - 1], point, depths[i - 1] / (depths[i - 1] - depths[i])));
    if (depths[i] > 0) add(point);
    else if (crosses) runs.push([]);
  });
  return runs.filter((run) => run.length > 0);
}

/** A gizmo on the screen: its lines, its faces, or the one point of a marker or text. */
export function projectGizmo(gizmo: Gizmo, owner: Matrix4 | undefined, view: View): ScreenPoint[][] {
  const matrix = gizmoToWorld(gizmo, owner, view);
  const toWorld = (point: Vec3): Vec3 => mat4.transformPoint(matrix, point);
  if (gizmo.type === 'lines') return gizmo.lines.flatMap((line) => projectRun(view, line.map(toWorld)));
  if (gizmo.type !== 'mesh') return projectRun(view, [toWorld(gizmo.position)]);
  const points = gizmo.points.map(toWorld);
  return gizmo.faces
    .map((face) =>
      projectRun(
        view,
        [...face, face[0]].map((i) => points[i]),
      ).flat(),
    )
    .filter((face) => face.length > 0);
}
