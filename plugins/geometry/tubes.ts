import {
  isNumberArray,
  mapPrims,
  type NumberArray,
  type SceneIndex,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import { type CurveSample, sampleCurves } from './curves.ts';
import { sphere } from './lathe.ts';
import { memoize } from './memoize.ts';
import { radiusAt, type Shell, ShellBuilder, type Widths, widthsOf, withShell } from './shell.ts';

type Token = string | undefined;

/** Turns basis curves into tubes as thick as their widths. */
export function meshCurves(input: SceneIndex, level: number): SceneIndex {
  const tubes = memoize(
    (
      points: NumberArray,
      counts: NumberArray,
      type: Token,
      basis: Token,
      wrap: Token,
      ...widths: Widths
    ): Shell => {
      const shell = new ShellBuilder();
      const curves = sampleCurves({ curveVertexCounts: counts, type, basis, wrap }, points, 4 + 2 * level);
      for (const samples of curves) addTube(shell, samples, widths, 4 + level);
      return shell.finish();
    },
  );
  return mapPrims(input, (prim) => {
    if (prim.type !== 'BasisCurves') return prim;
    const points = prim.get('primvars/points/value');
    const curves = prim.get('curves');
    if (!isNumberArray(points) || !curves) return prim;
    const { curveVertexCounts, type, basis, wrap } = curves;
    return withShell(prim, () => tubes(points, curveVertexCounts, type, basis, wrap, ...widthsOf(prim)));
  });
}

function addTube(shell: ShellBuilder, samples: readonly CurveSample[], widths: Widths, sides: number): void {
  let across: Vec3 = [1, 0, 0];
  samples.forEach((sample, i) => {
    const [before, after] = [samples[i - 1] ?? sample, samples[i + 1] ?? sample];
    const tangent = vec3.normalize(vec3.subtract(after.position, before.position));
    // Each ring starts from the last one's direction, so that the tube does not twist.
    const isParallel = Math.abs(vec3.dot(across, tangent)) > 0.99;
    const up = vec3.normalize(vec3.cross(tangent, isParallel ? [across[1], across[2], -across[0]] : across));
    if (vec3.length(up) > 0) across = vec3.cross(up, tangent);

    const radius = radiusAt(sample, widths);
    const ring = shell.pointCount;
    for (let side = 0; side < sides; side++) {
      const angle = (2 * Math.PI * side) / sides;
      const offset = vec3.addScaled(vec3.scale(across, Math.cos(angle)), up, Math.sin(angle));
      shell.addPoint(vec3.addScaled(sample.position, offset, radius), sample);
      const next = (side + 1) % sides;
      if (i > 0) shell.addFace([side - sides, next - sides, next, side], ring);
    }
  });
}

/** More points than this are too small for anyone to see that they are octahedra. */
const MOST_ROUND_POINTS = 5000;

const balls = memoize((points: NumberArray, ...widths: Widths): Shell => {
  const count = Math.floor(points.length / 3);
  const ball = count > MOST_ROUND_POINTS ? sphere(1, 4, 2) : sphere(1, 10, 6);
  const shell = new ShellBuilder();
  for (let i = 0; i < count; i++) {
    const source = { uniform: 0, vertex: i, varying: i };
    const center: Vec3 = [points.at(i * 3), points.at(i * 3 + 1), points.at(i * 3 + 2)];
    const radius = radiusAt(source, widths);
    for (const face of ball.faces) shell.addFace(face, shell.pointCount);
    for (const point of ball.points) shell.addPoint(vec3.addScaled(center, point, radius), source);
  }
  return shell.finish();
});

/** Turns points into balls as large as their widths. */
export function meshPoints(input: SceneIndex): SceneIndex {
  return mapPrims(input, (prim) => {
    const points = prim.type === 'Points' && prim.get('primvars/points/value');
    return isNumberArray(points) ? withShell(prim, () => balls(points, ...widthsOf(prim))) : prim;
  });
}
