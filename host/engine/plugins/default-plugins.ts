import type { Plugin } from 'footlight/plugin-api';
import display from '../../../plugins/display/index.ts';
import displayManifest from '../../../plugins/display/package.json';
import geometry from '../../../plugins/geometry/index.ts';
import geometryManifest from '../../../plugins/geometry/package.json';
import gl from '../../../plugins/gl/index.ts';
import glManifest from '../../../plugins/gl/package.json';
import lightManipulators from '../../../plugins/light-manipulators/index.ts';
import lightManipulatorsManifest from '../../../plugins/light-manipulators/package.json';
import transform from '../../../plugins/transform/index.ts';
import transformManifest from '../../../plugins/transform/package.json';

/** The plugins that ship with footlight, with their manifests, in load order. */
export const DEFAULT_PLUGINS: readonly (readonly [Record<string, unknown>, Plugin])[] = [
  [displayManifest, display],
  [geometryManifest, geometry],
  [glManifest, gl],
  [transformManifest, transform],
  [lightManipulatorsManifest, lightManipulators],
];
