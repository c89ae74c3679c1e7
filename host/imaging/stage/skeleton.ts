import { mat4, type Matrix4, type NumberArray, numbers, type Quaternion } from 'footlight/plugin-api';
import type { StagePrim } from '../../usd/stage/types.ts';
import { isOneOf, type Reader, type WholeAdapter } from './adapter.ts';

/** The nearest of a prim and its ancestors, up to its `SkelRoot`, that states a property of `SkelBindingAPI`. */
export function bindingOwner(prim: StagePrim, name: string, reader: Reader): StagePrim | undefined {
  for (let each: StagePrim | undefined = prim; each; each = each.parent) {
    if (each.appliedSchemas().includes('SkelBindingAPI')) {
      if (each !== prim) reader.prim(each.path);
      if (each.property(name)?.authored) return each;
    }
    if (each.typeName === 'SkelRoot') break;
  }
  return undefined;
}

/** The prim of some type that an inherited relationship binds. */
export function boundPrim(
  prim: StagePrim,
  name: string,
  type: string,
  reader: Reader,
): StagePrim | undefined {
  const path = bindingOwner(prim, name, reader)?.relationship(name)?.forwardedTargets()[0];
  const target = path === undefined ? undefined : reader.prim(path);
  return target?.typeName === type ? target : undefined;
}

export const animationOf = (skeleton: StagePrim, reader: Reader): StagePrim | undefined =>
  boundPrim(skeleton, 'skel:animationSource', 'SkelAnimation', reader);

export function tokensOf(prim: StagePrim | undefined, name: string, reader: Reader): string[] | undefined {
  const value = prim && reader.value(prim, name);
  return Array.isArray(value) ? value.map(String) : undefined;
}

/** Undefined past the end of the array. */
export function matrixAt(matrices: NumberArray | undefined, index: number): Matrix4 | undefined {
  const end = index * 16 + 16;
  return matrices && end <= matrices.length ? matrices.toArray(end - 16, end) : undefined;
}

/** By name, each joint's matrix to its parent. As in OpenUSD, an array of the wrong length voids them all. */
function animatedJoints(animation: StagePrim | undefined, reader: Reader): Map<string, Matrix4> {
  const names = tokensOf(animation, 'joints', reader) ?? [];
  const arrayOf = (name: string, size: number): NumberArray | undefined => {
    const array = animation && reader.numbers(animation, name);
    return array?.length === names.length * size ? array : undefined;
  };
  const [translations, rotations, scales] = [
    arrayOf('translations', 3),
    arrayOf('rotations', 4),
    arrayOf('scales', 3),
  ];
  if (!translations || !rotations || !scales) return new Map();
  return new Map(
    names.map((name, i) => {
      const rotation = mat4.fromQuaternion(rotations.toArray(i * 4, i * 4 + 4) as unknown as Quaternion);
      const axes = rotation.slice(0, 12).map((each, at) => each * scales.at(i * 3 + (at >> 2)));
      return [name, [...axes, ...translations.toArray(i * 3, i * 3 + 3), 1]];
    }),
  );
}

interface Joint {
  readonly name: string;
  readonly parent: number;
  /** To the skeleton's space. */
  readonly xform: Matrix4;
}

/** A skeleton's joints at this time. Those that its animation leaves out are at rest. */
export function poseOf(skeleton: StagePrim, reader: Reader): Joint[] {
  const animated = animatedJoints(animationOf(skeleton, reader), reader);
  const rest = reader.numbers(skeleton, 'restTransforms');
  const joints: Joint[] = [];
  const places = new Map<string, number>();
  for (const name of tokensOf(skeleton, 'joints', reader) ?? []) {
    let parent = -1;
    for (let end = name.lastIndexOf('/'); parent < 0 && end > 0; end = name.lastIndexOf('/', end - 1)) {
      parent = places.get(name.slice(0, end)) ?? -1;
    }
    const local = animated.get(name) ?? matrixAt(rest, joints.length) ?? mat4.identity;
    places.set(name, joints.length);
    joints.push({ name, parent, xform: parent < 0 ? local : mat4.multiply(local, joints[parent].xform) });
  }
  return joints;
}

export const skeleton: WholeAdapter = {
  isParticular: true,
  appliesTo: (prim) => prim.typeName === 'Skeleton',
  dirtiedBy: isOneOf(['joints', 'restTransforms', 'skel:animationSource']),
  read(prim, reader) {
    const joints = poseOf(prim, reader);
    return Object.freeze({
      parents: numbers(joints.map((joint) => joint.parent)),
      pose: numbers(joints.flatMap((joint) => joint.xform)),
    });
  },
};
