/** The nodes of the UsdPreviewSurface specification. */

import type { ShaderDefinitionEntry, ShaderInput } from 'footlight/plugin-api';

const fraction = (name: string, value: number, group: string): ShaderInput => ({
  name,
  type: 'float',
  default: value,
  group,
  hints: { min: 0, max: 1 },
});
const choice = (name: string, options: string[]): ShaderInput => ({
  name,
  type: 'token',
  default: options[0],
  hints: { options },
});
const WRAPS = ['useMetadata', 'black', 'clamp', 'repeat', 'mirror'];

export const SHADERS: readonly ShaderDefinitionEntry[] = [
  {
    name: 'UsdPreviewSurface',
    context: 'surface',
    inputs: [
      { name: 'diffuseColor', type: 'color3f', default: [0.18, 0.18, 0.18], group: 'Surface' },
      fraction('metallic', 0, 'Surface'),
      fraction('roughness', 0.5, 'Surface'),
      { name: 'emissiveColor', type: 'color3f', default: [0, 0, 0], group: 'Surface' },
      { name: 'ior', type: 'float', label: 'IOR', default: 1.5, group: 'Specular', hints: { min: 0 } },
      { name: 'useSpecularWorkflow', type: 'int', default: 0, group: 'Specular', hints: { min: 0, max: 1 } },
      { name: 'specularColor', type: 'color3f', default: [0, 0, 0], group: 'Specular' },
      fraction('clearcoat', 0, 'Specular'),
      fraction('clearcoatRoughness', 0.01, 'Specular'),
      fraction('opacity', 1, 'Opacity'),
      fraction('opacityThreshold', 0, 'Opacity'),
      { name: 'normal', type: 'normal3f', default: [0, 0, 1], group: 'Geometry' },
      { name: 'displacement', type: 'float', default: 0, group: 'Geometry' },
      fraction('occlusion', 1, 'Geometry'),
    ],
  },
  {
    name: 'UsdUVTexture',
    context: 'pattern',
    inputs: [
      { name: 'file', type: 'asset' },
      { name: 'st', type: 'float2', default: [0, 0] },
      choice('wrapS', WRAPS),
      choice('wrapT', WRAPS),
      choice('sourceColorSpace', ['auto', 'raw', 'sRGB']),
      { name: 'fallback', type: 'float4', default: [0, 0, 0, 1] },
      { name: 'scale', type: 'float4', default: [1, 1, 1, 1] },
      { name: 'bias', type: 'float4', default: [0, 0, 0, 0] },
    ],
  },
  {
    name: 'UsdTransform2d',
    context: 'pattern',
    inputs: [
      { name: 'in', type: 'float2', default: [0, 0] },
      { name: 'rotation', type: 'float', default: 0 },
      { name: 'scale', type: 'float2', default: [1, 1] },
      { name: 'translation', type: 'float2', default: [0, 0] },
    ],
  },
  ...['float', 'float2', 'float3', 'float4'].map((type): ShaderDefinitionEntry => ({
    name: `UsdPrimvarReader_${type}`,
    context: 'pattern',
    inputs: [
      { name: 'varname', type: 'string' },
      { name: 'fallback', type },
    ],
  })),
];
