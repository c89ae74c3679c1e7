import type { DecoratorContext, DecoratorEntry, LightAttributes } from 'footlight/plugin-api';

const CAMERA_ATTRIBUTES = {
  projection: 'token',
  focalLength: 'float',
  horizontalAperture: 'float',
  verticalAperture: 'float',
  clippingRange: 'float2',
  focusDistance: 'float',
  fStop: 'float',
};

export const cameras: DecoratorEntry = {
  name: 'footlight.cameras',
  label: 'Cameras',
  description: 'Writes a Camera.',
  locationTypes: ['camera'],
  order: 1000,
  process({ location: { path, attributes }, editLayer }) {
    const prim = editLayer.definePrim(path, 'Camera');
    for (const [name, type] of Object.entries(CAMERA_ATTRIBUTES)) {
      if (attributes[name] !== undefined) prim.setAttribute(name, type, attributes[name]);
    }
  },
};

const LIGHT_SHAPES: Record<LightAttributes['shape'], { type: string; sizes: readonly string[] }> = {
  distant: { type: 'DistantLight', sizes: ['angle'] },
  sphere: { type: 'SphereLight', sizes: ['radius'] },
  disk: { type: 'DiskLight', sizes: ['radius'] },
  rect: { type: 'RectLight', sizes: ['width', 'height'] },
  cylinder: { type: 'CylinderLight', sizes: ['radius', 'length'] },
  dome: { type: 'DomeLight', sizes: [] },
};

export const lights: DecoratorEntry = {
  name: 'footlight.lights',
  label: 'Lights',
  description: 'Writes a UsdLux light.',
  locationTypes: ['light'],
  order: 1000,
  options: [
    {
      name: 'intensityScale',
      label: 'Intensity scale',
      description:
        'Multiplies every intensity. glTF states lux and candelas, which are bright at an exposure of 0.',
      default: 1,
      hints: { min: 0 },
    },
  ],
  process({ location: { path, attributes }, editLayer, options }: DecoratorContext<LightAttributes>) {
    const { shape, intensity = 1, color, normalize, coneAngle } = attributes;
    const { type, sizes } = LIGHT_SHAPES[shape];
    const prim = editLayer
      .definePrim(path, type)
      .setAttribute('inputs:intensity', 'float', intensity * Number(options.intensityScale));
    if (color) prim.setAttribute('inputs:color', 'color3f', color);
    if (normalize) prim.setAttribute('inputs:normalize', 'bool', true);
    for (const name of ['exposure', ...sizes]) {
      if (attributes[name] !== undefined) prim.setAttribute(`inputs:${name}`, 'float', attributes[name]);
    }
    if ((shape === 'dome' || shape === 'rect') && attributes.texture) {
      prim.setAttribute('inputs:texture:file', 'asset', attributes.texture);
    }
    if (coneAngle === undefined) return;
    prim
      .applySchema('ShapingAPI')
      .setAttribute('inputs:shaping:cone:angle', 'float', coneAngle)
      .setAttribute('inputs:shaping:cone:softness', 'float', attributes.coneSoftness ?? 0);
  },
};
