import {
  mat4,
  type Matrix4,
  type Quaternion,
  type SubEngineContext,
  type SubEngineEntry,
  type Vec3,
  vec3,
} from 'footlight/plugin-api';
import { opOrder } from './op-order.ts';

const isRotation = (op: string): boolean => /^xformOp:(rotate|orient)/.test(op);

/** Takes the place of the prim's rotations. Its other ops stay, so it can still be moved and scaled. */
export const aimAt: SubEngineEntry = {
  name: 'aimAt',
  key: 'aimAt',
  label: 'Aim At',
  description: "Points it at a target's origin, as lights and cameras look: along -Z",
  order: 200,
  parameters: [
    { name: 'target', label: 'Target', type: 'rel' },
    {
      name: 'offset',
      label: 'Offset',
      type: 'double3',
      default: [0, 0, 0],
      description: 'From the target, in world space',
    },
  ],
  evaluate(context) {
    const { prim, stage, parameters, suffix } = context;
    const target = stage.prim((parameters.target as readonly string[])[0]);
    if (!target) return [];
    const name = `xformOp:orient:aim_${suffix}`;
    const { head, ops } = opOrder(context, name);
    const slot = [
      ops.findIndex(isRotation),
      ops.findIndex((op) => /^(!invert!|xformOp:scale)/.test(op)),
      ops.length,
    ].find((index) => index >= 0);
    const [outer, inner] = [ops.slice(0, slot), ops.slice(slot).filter((op) => !isRotation(op))];

    const fromWorld = mat4.invert(
      outer.reduce((frame, op) => mat4.multiply(matrixOf(context, op), frame), prim.parentToWorld()),
    );
    if (!fromWorld) return [];
    const point = vec3.add(mat4.origin(target.localToWorld()), parameters.offset as Vec3);
    const up: Vec3 = stage.prim('/')?.metadata('upAxis') === 'Z' ? [0, 0, 1] : [0, 1, 0];
    const value = lookAlong(mat4.transformPoint(fromWorld, point), mat4.transformDirection(fromWorld, up));
    return [
      { name, type: 'quatd', value },
      { name: 'xformOpOrder', type: 'token[]', value: [...head, ...outer, name, ...inner] },
    ];
  },
};

function matrixOf({ prim, computed }: SubEngineContext, op: string): Matrix4 {
  const result = computed.find(({ name, type }) => name === op && type === 'matrix4d')?.value as
    Matrix4 | undefined;
  const own = prim
    .xformOps()
    .find(({ attribute, inverted }) => `${inverted ? '!invert!' : ''}${attribute}` === op);
  return result ?? own?.matrix ?? mat4.identity;
}

/** The rotation that takes -Z along `direction`, and Y as near to `up` as it can: a shortest turn, then a roll. */
function lookAlong(direction: Vec3, up: Vec3): Quaternion {
  if (vec3.length(direction) === 0) return [1, 0, 0, 0];
  const [x, y, z] = vec3.normalize(direction);
  const length = Math.hypot(1 - z, x, y);
  const [w, i, j] = length < 1e-9 ? [0, 0, 1] : [(1 - z) / length, y / length, -x / length];
  const turned = mat4.fromQuaternion([w, i, j, 0]);
  const roll = Math.atan2(-vec3.dot(up, mat4.axis(turned, 0)), vec3.dot(up, mat4.axis(turned, 1)));
  const [cos, sin] = [Math.cos(roll / 2), Math.sin(roll / 2)];
  return [w * cos, i * cos + j * sin, j * cos - i * sin, w * sin];
}
