import {
  mapPrims,
  mat4,
  type Matrix4,
  type SceneIndex,
  type SkeletonData,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';

/** Half a bone's width, for a length of 1. */
const THICKNESS = 0.1;
const FACES = [2, 1, 0, 3, 2, 0, 4, 3, 0, 1, 4, 0];

/** The points of a pyramid from a parent joint to its child. Its base lies along the parent's axes. */
function boneOf(parent: Matrix4, child: Matrix4): Vec3[] {
  const [start, end] = [mat4.origin(parent), mat4.origin(child)];
  const direction = vec3.subtract(end, start);
  const alignments = [0, 1, 2].map((axis) => Math.abs(vec3.dot(mat4.axis(parent, axis), direction)));
  const along = alignments.indexOf(Math.max(...alignments));
  const [across, up] = [1, 2].map((turn) =>
    vec3.scale(vec3.normalize(mat4.axis(parent, (along + turn) % 3)), vec3.length(direction) * THICKNESS),
  );
  const corner = (a: number, b: number): Vec3 => vec3.addScaled(vec3.addScaled(start, across, a), up, b);
  return [end, corner(1, 1), corner(1, -1), corner(-1, -1), corner(-1, 1)];
}

function bonesOf({ parents, pose }: SkeletonData): Vec3[][] {
  const jointAt = (index: number): Matrix4 => pose.toArray(index * 16, index * 16 + 16);
  return parents.toArray().flatMap((parent, i) => (parent < 0 ? [] : [boneOf(jointAt(parent), jointAt(i))]));
}

/** Draws the bones of a skeleton that has been given a purpose, as usdview does. */
export function meshSkeletons(input: SceneIndex): SceneIndex {
  return mapPrims(input, (prim) => {
    const skeleton = prim.type === 'Skeleton' && prim.get('purpose') !== 'default' && prim.get('skeleton');
    if (!skeleton) return prim;
    const bones = bonesOf(skeleton);
    return prim
      .withType('Mesh')
      .with('mesh', {
        faceVertexCounts: bones.flatMap(() => [3, 3, 3, 3]),
        faceVertexIndices: bones.flatMap((_, i) => FACES.map((corner) => i * 5 + corner)),
      })
      .with('primvars/points', { value: bones.flat(2), components: 3, interpolation: 'vertex' });
  });
}
