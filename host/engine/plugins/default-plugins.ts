import type { Plugin } from 'footlight/plugin-api';
import geometry from '../../../plugins/geometry/index.ts';

/** The plugins that ship with footlight, by name, in load order. */
export const DEFAULT_PLUGINS: Readonly<Record<string, Plugin>> = {
  'footlight.geometry': geometry,
};
