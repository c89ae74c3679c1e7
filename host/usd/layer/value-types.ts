import type { NumericArray } from './values.ts';

export type NumericScalar =
  'bool' | 'uchar' | 'int' | 'uint' | 'int64' | 'uint64' | 'half' | 'float' | 'double' | 'timecode';

/** What each component of a value is. An `opaque` attribute has no value at all. */
export type Scalar = NumericScalar | 'string' | 'token' | 'asset' | 'pathExpression' | 'opaque';

type Role = 'point' | 'normal' | 'vector' | 'color' | 'texCoord' | 'frame' | 'group';

/** One of the types that an attribute may have. */
export interface ValueType {
  /** As usda spells it: `color3f[]`. */
  readonly name: string;
  /** The type that holds the same data but has no role: `float3[]` for `color3f[]`. */
  readonly plainName: string;
  readonly scalar: Scalar;
  readonly shape: 'scalar' | 'vector' | 'quaternion' | 'matrix';
  /** The components of one element: 1 for a scalar, 16 for a `matrix4d`. */
  readonly size: number;
  readonly isArray: boolean;
  readonly role: Role | undefined;
}

/** The typed array that holds an array of each kind of number. */
export const ARRAY_OF = {
  bool: Uint8Array,
  uchar: Uint8Array,
  int: Int32Array,
  uint: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  half: Float32Array,
  float: Float32Array,
  double: Float64Array,
  timecode: Float64Array,
} satisfies Record<NumericScalar, new (length: number) => NumericArray>;

const NUMERIC_SCALARS = new Set(Object.keys(ARRAY_OF));

export function isNumeric(scalar: Scalar): scalar is NumericScalar {
  return NUMERIC_SCALARS.has(scalar);
}

const types = new Map<string, ValueType>();
const arrayTypes = new Map<string, ValueType>();

function define(
  name: string,
  { plainName, scalar, shape, size, role }: Omit<ValueType, 'name' | 'isArray'>,
): void {
  const element = { name, plainName, scalar, shape, size, role, isArray: false };
  types.set(name, element);
  if (scalar === 'opaque') return;
  const array = { name: `${name}[]`, plainName: `${plainName}[]`, scalar, shape, size, role, isArray: true };
  types.set(array.name, array);
  arrayTypes.set(name, array);
}

function definePlain(name: string, scalar: Scalar, shape: ValueType['shape'] = 'scalar', size = 1): void {
  define(name, { plainName: name, scalar, shape, size, role: undefined });
}

function defineAlias(name: string, original: string, role?: Role): void {
  const element = types.get(original) as ValueType;
  define(name, { ...element, role: role ?? element.role });
}

for (const scalar of [...NUMERIC_SCALARS, 'string', 'token', 'asset', 'pathExpression', 'opaque']) {
  definePlain(scalar, scalar as Scalar);
}
for (const size of [2, 3, 4]) {
  for (const scalar of ['int', 'half', 'float', 'double'] as const) {
    definePlain(`${scalar}${size}`, scalar, 'vector', size);
  }
  definePlain(`matrix${size}d`, 'double', 'matrix', size * size);
}
for (const scalar of ['half', 'float', 'double'] as const) {
  const letter = scalar[0];
  definePlain(`quat${letter}`, scalar, 'quaternion', 4);
  for (const role of ['point', 'normal', 'vector', 'color', 'texCoord'] as const) {
    defineAlias(`${role}3${letter}`, `${scalar}3`, role);
  }
  defineAlias(`color4${letter}`, `${scalar}4`, 'color');
  defineAlias(`texCoord2${letter}`, `${scalar}2`, 'texCoord');
}
defineAlias('frame4d', 'matrix4d', 'frame');
defineAlias('group', 'opaque', 'group');

/** The names of USD's first years, which OpenUSD still reads. */
const LEGACY_NAMES = {
  Vec2i: 'int2',
  Vec2h: 'half2',
  Vec2f: 'float2',
  Vec2d: 'double2',
  Vec3i: 'int3',
  Vec3h: 'half3',
  Vec3f: 'float3',
  Vec3d: 'double3',
  Vec4i: 'int4',
  Vec4h: 'half4',
  Vec4f: 'float4',
  Vec4d: 'double4',
  Point: 'point3d',
  PointFloat: 'point3f',
  Normal: 'normal3d',
  NormalFloat: 'normal3f',
  Vector: 'vector3d',
  VectorFloat: 'vector3f',
  Color: 'color3d',
  ColorFloat: 'color3f',
  Quath: 'quath',
  Quatf: 'quatf',
  Quatd: 'quatd',
  Matrix2d: 'matrix2d',
  Matrix3d: 'matrix3d',
  Matrix4d: 'matrix4d',
  Frame: 'frame4d',
  Transform: 'matrix4d',
  PointIndex: 'int',
  EdgeIndex: 'int',
  FaceIndex: 'int',
};
for (const [name, original] of Object.entries(LEGACY_NAMES)) defineAlias(name, original);

/** Undefined for a name that USD does not know, and for `dictionary`, which no attribute may have. */
export function valueType(typeName: string): ValueType | undefined {
  return types.get(typeName);
}

/** The type of an array of `typeName`. */
export function arrayType(typeName: string): ValueType | undefined {
  return arrayTypes.get(typeName);
}
