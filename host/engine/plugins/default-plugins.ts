import type { Plugin } from 'footlight/plugin-api';
import geometry from '../../../plugins/geometry/index.ts';
import lightManipulators from '../../../plugins/light-manipulators/index.ts';
import transform from '../../../plugins/transform/index.ts';

/** The plugins that ship with footlight, by name, in load order. */
export const DEFAULT_PLUGINS: Readonly<Record<string, Plugin>> = {
  'footlight.geometry': geometry,
  'footlight.transform': transform,
  'footlight.light-manipulators': lightManipulators,
};
