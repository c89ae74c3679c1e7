import { mat4, type SubEngineEntry, type Vec3, vec3 } from 'footlight/plugin-api';
import { opOrder } from './op-order.ts';

const AXES: readonly Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** A transform on top of whatever comes in, so that new layout or animation upstream still shows. */
export const offset: SubEngineEntry = {
  name: 'offset',
  key: 'offset',
  label: 'Offset',
  description:
    "Moves it from wherever it comes in, along its parent's axes, and turns and scales it about its origin",
  order: 100,
  parameters: [
    { name: 'translate', label: 'Translate', type: 'double3', default: [0, 0, 0] },
    { name: 'rotate', label: 'Rotate', type: 'float3', default: [0, 0, 0] },
    { name: 'scale', label: 'Scale', type: 'float3', default: [1, 1, 1] },
  ],
  evaluate(context) {
    const { translate, rotate, scale } = context.parameters as Record<string, Vec3>;
    const name = `xformOp:transform:offset_${context.suffix}`;
    const { head, ops } = opOrder(context, name);
    const incoming = context.prim
      .xformOps()
      .reduce((outer, { matrix }) => mat4.multiply(matrix, outer), mat4.identity);
    const origin = mat4.origin(incoming);
    const matrix = mat4.multiply(
      mat4.translation(vec3.scale(origin, -1)),
      mat4.scaling(scale),
      ...AXES.map((axis, i) => mat4.rotation(axis, rotate[i])),
      mat4.translation(vec3.add(origin, translate)),
    );
    return [
      { name, type: 'matrix4d', value: matrix },
      { name: 'xformOpOrder', type: 'token[]', value: [...head, name, ...ops] },
    ];
  },
};
