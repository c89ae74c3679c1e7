/** UsdPreviewSurface as Storm evaluates it, and the plainer model that Storm uses where there is no material. */
export const REFLECTION = /* glsl */ `
const float PI = 3.14159265;
in vec3 point;
uniform vec3 toCamera;
uniform bool isOrthographic;

struct Surface {
  vec3 normal, toEye, diffuse, f0, f90;
  float roughness, coat, coatRoughness, coatF0;
};

float schlick(float cosine) {
  return pow(clamp(1.0 - cosine, 0.0, 1.0), 5.0);
}

/** GGX with Schlick's shadowing, without the Fresnel term. A light of some size blurs it by its "spread". */
float microfacets(float roughness, float spread, float nl, float ne, float nh) {
  float alpha = max(roughness * roughness, 1e-6);
  float k = alpha / 2.0;
  float alpha2 = min(alpha * alpha + spread * spread / 4.0, 1.0);
  float slope = nh * nh * (alpha2 - 1.0) + 1.0;
  // Storm's thousandth is what makes a point of light visible in a mirror.
  float distribution = (alpha2 + (spread > 0.0 ? 0.0 : 0.001)) / max(PI * slope * slope, 1e-12);
  float shadowing = ne / (ne * (1.0 - k) + k) * nl / (nl * (1.0 - k) + k);
  return distribution * shadowing / (4.0 * nl * ne + 0.001);
}

/** The radiance that goes to the eye for each unit of irradiance from "l". The weights are diffuse and specular. */
vec3 reflectDirect(Surface s, vec3 l, float spread, vec2 weights) {
  float nl = max(dot(s.normal, l), 0.0);
#ifdef FALLBACK
  float shine = pow(max(dot(s.normal, normalize(l + toCamera)), 0.0), 32.0);
  return (s.diffuse * nl * weights.x + 0.1 * shine * weights.y) / PI;
#else
  vec3 h = normalize(l + s.toEye);
  float ne = max(dot(s.normal, s.toEye), 0.0), nh = max(dot(s.normal, h), 0.0);
  float grazing = schlick(dot(s.toEye, h));
  vec3 fresnel = mix(s.f0, s.f90, grazing);
  vec3 specular = fresnel * microfacets(s.roughness, spread, nl, ne, nh);
  if (s.coat > 0.0) specular += s.coat * mix(s.coatF0, 1.0, grazing) * microfacets(s.coatRoughness, spread, nl, ne, nh);
  return nl * (s.diffuse * (1.0 - fresnel) / PI * weights.x + specular * weights.y);
#endif
}

/** The share of an even environment that microfacets reflect, by Karis's fit. */
vec3 reflectEnvironment(vec3 f0, vec3 f90, float roughness, float ne) {
  vec4 r = roughness * vec4(-1.0, -0.0275, -0.572, 0.022) + vec4(1.0, 0.0425, 1.04, -0.04);
  vec2 terms = vec2(-1.04, 1.04) * (min(r.x * r.x, exp2(-9.28 * ne)) * r.x + r.y) + r.zw;
  return max(f0 * terms.x + f90 * terms.y, 0.0);
}
`;
