import { PERSPECTIVE_TEXEL, SLOTS_PER_ROW } from '../gpu/slots.ts';

/** Positions are relative to the eye, so that float32 serves however far that is from the origin. */
export const VERTEX_HEAD = /* glsl */ `
// Otherwise Metal's fast maths may reorder the sums that keep the two floats of a translation apart.
invariant gl_Position;

in vec3 position;
/** A run of slots, as its first and their number, and which of them this vertex is for. */
in vec2 run;
in float copy;
uniform highp sampler2D slots;
uniform int slotTexels;
uniform bool isProjective;
uniform mat4 toClip;
uniform float pixelsPerUnit;

#if defined(SURFACE) || defined(CLIPPED)
out vec3 point;
#endif
#if defined(WIRE)
uniform vec4 wireColor;
flat out vec4 color;
#elif defined(SURFACE)
#ifdef AOVS
flat out float ownSlot;
#endif
flat out float handedness;
#ifdef NORMAL
out vec3 smoothNormal;
#endif
#ifdef OBJECT_POSITION
out vec3 objectPosition;
#endif
#ifdef MATRICES
flat out mat3x4 objectRows;
#endif
#endif

vec4 slotTexel(int texel) {
  int index = int(run.x + copy);
  return texelFetch(slots, ivec2((index & ${SLOTS_PER_ROW - 1}) * slotTexels + texel, index >> ${Math.log2(SLOTS_PER_ROW)}), 0);
}
`;

export const VERTEX_MAIN = /* glsl */ `
void main() {
  vec4 x = slotTexel(0), y = slotTexel(1), z = slotTexel(2), rest = slotTexel(3);
  mat3 toWorld = transpose(mat3(x.xyz, y.xyz, z.xyz));
  vec3 p = toWorld * position + (vec3(x.w, y.w, z.w) - eyeHigh) + (rest.xyz - eyeLow);
  float w = 1.0;
  if (isProjective) w += dot(slotTexel(${PERSPECTIVE_TEXEL}), vec4(position, 1.0));
  p += eyeHigh * (1.0 - w);
  readPrimvars();

  // Cofactors turn normals as the inverse transpose does, and exist for a flattened prim too.
  mat3 cofactors = mat3(cross(toWorld[1], toWorld[2]), cross(toWorld[2], toWorld[0]), cross(toWorld[0], toWorld[1]));
  float mirror = dot(toWorld[0], cofactors[0]) < 0.0 ? -1.0 : 1.0;
#ifdef NORMAL
  vec3 n = cofactors * NORMAL * mirror;
  n /= max(length(n), 1e-30);
#ifdef DISPLACEMENT
  mx_position = p + eyeLow + eyeHigh;
  mx_normal = n;
  mx_tangent = anyTangent(n);
  mx_bitangent = cross(n, mx_tangent);
  mx_viewDirection = -n;
  mx_objectPosition = position;
  mx_objectToWorld = transpose(mat4(mat3x4(x, y, z)));
  mx_worldToObject = inverse(mx_objectToWorld);
  OUTPUTS;
  mx_displacement(o);
  p += toWorld * DISPLACEMENT;
#endif
#endif

#if defined(SURFACE) || defined(CLIPPED)
  point = p / w;
#endif
#if defined(SURFACE)
#ifdef AOVS
  ownSlot = run.x + copy;
#endif
  handedness = mirror;
#ifdef NORMAL
  smoothNormal = n;
#endif
#ifdef OBJECT_POSITION
  objectPosition = position;
#endif
#ifdef MATRICES
  objectRows = mat3x4(x, y, z);
#endif
#elif defined(WIRE)
  int highlight = int(rest.w);
  color = highlight < 0 ? wireColor : vec4(vec3(ivec3(highlight >> 16, highlight >> 8, highlight) & 255) / 255.0, 1.0);
  // Lines come a pixel and a half nearer, so that their own surface does not hide them.
  float lift = 1.5 * (toClip * vec4(p, 1.0)).w / pixelsPerUnit;
  p += lift * (isOrthographic ? toCamera : -normalize(p));
#endif

  gl_Position = toClip * vec4(p, w);
  if (copy >= run.y) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
#ifdef WIRE
  if (color.a == 0.0) gl_Position = vec4(0.0, 0.0, 2.0, 1.0);
#endif
#ifdef POINTS
  gl_PointSize = max(WIDTH * length(toWorld * vec3(inversesqrt(3.0))) * pixelsPerUnit / gl_Position.w, 1.0);
#endif
}
`;
