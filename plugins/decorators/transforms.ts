import { type AnimationKeys, type DecoratorEntry, type EditPrim, refuse } from 'footlight/plugin-api';

/** The op for each attribute, in the order of `xformOpOrder`. */
const OPS = [
  { attribute: 'matrix', op: 'xformOp:transform', type: 'matrix4d' },
  { attribute: 'translate', op: 'xformOp:translate', type: 'double3' },
  { attribute: 'orient', op: 'xformOp:orient', type: 'quatf' },
  { attribute: 'scale', op: 'xformOp:scale', type: 'float3' },
] as const;

/** USD blends between samples, so a stepped value is repeated this many frames before the next key. */
const STEP_LEAD = 0.001;

/** The most frames over which one smooth curve is baked. */
const MOST_FRAMES = 50_000;

function writeOpOrder(prim: EditPrim): void {
  const names = prim.propertyNames();
  const order = OPS.flatMap(({ op }) => (names.includes(op) ? op : []));
  if (order.length > 0) prim.setAttribute('xformOpOrder', 'token[]', order, { uniform: true, custom: false });
}

export const transforms: DecoratorEntry = {
  name: 'footlight.transforms',
  label: 'Transforms',
  description: 'Writes a matrix, or translate, orient and scale ops.',
  locationTypes: ['*'],
  order: 300,
  process({ location: { path, attributes }, editLayer }) {
    const present = OPS.filter(({ attribute }) => attributes[attribute]);
    if (present.length === 0) return;
    const prim = editLayer.overridePrim(path);
    for (const { attribute, op, type } of present) prim.setAttribute(op, type, attributes[attribute]);
    writeOpOrder(prim);
  },
};

/** Time samples that play as the keys do, given USD's linear blending. */
function* samplesOf(keys: AnimationKeys, rate: number): Generator<[time: number, value: number[]]> {
  const { times, values, interpolation, inTangents = values, outTangents = values } = keys;
  const size = values.length / times.length;
  // Seconds come as single floats, which would put frame 1 at 1.00000003.
  const frameOf = (key: number): number => Math.round(times.at(key) * rate * 1000) / 1000;
  if (interpolation === 'cubic' && frameOf(times.length - 1) - frameOf(0) > MOST_FRAMES) {
    refuse(`a cubic animation lasts at most ${MOST_FRAMES} frames`);
  }

  function hermite(key: number, t: number): number[] {
    const span = times.at(key + 1) - times.at(key);
    const blend = t * t * (3 - 2 * t);
    return Array.from({ length: size }, (_, i) => {
      const [from, to] = [key * size + i, (key + 1) * size + i];
      const slopes = t * (1 - t) * span * ((1 - t) * outTangents.at(from) - t * inTangents.at(to));
      return (1 - blend) * values.at(from) + blend * values.at(to) + slopes;
    });
  }

  for (let key = 0; key < times.length; key++) {
    const value = values.toArray(key * size, (key + 1) * size);
    const start = frameOf(key);
    yield [start, value];
    if (key === times.length - 1) break;
    const end = frameOf(key + 1);
    if (interpolation === 'step' && end - STEP_LEAD > start) yield [end - STEP_LEAD, value];
    for (let frame = Math.floor(start) + 1; interpolation === 'cubic' && frame < end; frame++) {
      yield [frame, hermite(key, (frame - start) / (end - start))];
    }
  }
}

function normalized(quaternion: readonly number[]): number[] {
  const length = Math.hypot(...quaternion) || 1;
  return quaternion.map((each) => each / length);
}

export const animation: DecoratorEntry = {
  name: 'footlight.animation',
  label: 'Animation',
  description: "Writes a transform's keys as time samples, and sets the frame range.",
  locationTypes: ['*'],
  order: 400,
  options: [
    {
      name: 'enabled',
      label: 'Enabled',
      description: 'Off leaves the pose at rest.',
      default: true,
    },
    {
      name: 'framesPerSecond',
      label: 'Frame rate',
      description: 'The rate of the result. A model that joins a scene takes the rate of that.',
      default: 24,
      hints: { min: 1, max: 1000 },
    },
  ],
  *process({ location: { path, attributes }, editLayer, options }) {
    const { animation } = attributes;
    if (!animation || !options.enabled) return;
    const root = editLayer.overridePrim('/');
    const prim = editLayer.overridePrim(path);
    const rate = Number(root.getMetadata('timeCodesPerSecond') ?? options.framesPerSecond);
    let start = Number(root.getMetadata('startTimeCode') ?? Infinity);
    let end = Number(root.getMetadata('endTimeCode') ?? -Infinity);
    for (const { attribute, op, type } of OPS) {
      const keys = animation[attribute];
      for (const [time, value] of keys ? samplesOf(keys, rate) : []) {
        prim.setAttribute(op, type, attribute === 'orient' ? normalized(value) : value, { time });
        start = Math.min(start, Math.floor(time));
        end = Math.max(end, Math.ceil(time));
        yield;
      }
    }
    if (start > end) return;
    writeOpOrder(prim);
    root.setMetadata('timeCodesPerSecond', rate).setMetadata('framesPerSecond', rate);
    root.setMetadata('startTimeCode', start).setMetadata('endTimeCode', end);
  },
};
