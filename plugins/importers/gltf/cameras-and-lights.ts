import type { Camera } from '@gltf-transform/core';
import type { Light } from '@gltf-transform/extensions';
import type { LocationInput, ModelFile } from 'footlight/plugin-api';

/** glTF gives only a field of view, so the film is taken to be 36 by 24 mm, or that high. */
const FILM_HEIGHT = 24;
const FILM_ASPECT = 1.5;

/** USD measures an aperture in tenths of a unit. */
const APERTURE_SCALE = 10;
const FARTHEST = 1e6;

/** glTF's lamps are points, which a sphere this small stands for. In metres. */
const LAMP_RADIUS = 0.01;

/** A normalized sphere of intensity 4 gives one candela in every direction. */
const INTENSITY_PER_CANDELA = 4;

export function cameraOf(camera: Camera, hasFarPlane: boolean): LocationInput {
  const lens =
    camera.getType() === 'perspective'
      ? {
          focalLength: FILM_HEIGHT / 2 / Math.tan(camera.getYFov() / 2),
          horizontalAperture: FILM_HEIGHT * (camera.getAspectRatio() || FILM_ASPECT),
          verticalAperture: FILM_HEIGHT,
        }
      : {
          projection: 'orthographic',
          horizontalAperture: 2 * APERTURE_SCALE * Math.abs(camera.getXMag()),
          verticalAperture: 2 * APERTURE_SCALE * Math.abs(camera.getYMag()),
        };
  const clippingRange = [camera.getZNear(), hasFarPlane ? camera.getZFar() : FARTHEST];
  return { name: camera.getName(), type: 'camera', attributes: { ...lens, clippingRange } };
}

export function lightOf(file: ModelFile, light: Light): LocationInput {
  if (light.getRange()) file.warn("a light's range is not converted");
  const outer = light.getOuterConeAngle();
  const attributes = {
    color: light.getColor(),
    normalize: true,
    ...(light.getType() === 'directional'
      ? { shape: 'distant', intensity: light.getIntensity() }
      : { shape: 'sphere', intensity: light.getIntensity() * INTENSITY_PER_CANDELA, radius: LAMP_RADIUS }),
    ...(light.getType() === 'spot' && {
      coneAngle: (outer * 180) / Math.PI,
      coneSoftness: Math.max(0, 1 - light.getInnerConeAngle() / outer),
    }),
  };
  return { name: light.getName(), type: 'light', attributes };
}
