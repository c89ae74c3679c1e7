import type { Layer } from '../layer/layer.ts';
import { writeUsda } from './usda/write-usda.ts';
import { writeUsdc } from './usdc/write-usdc.ts';

type LayerFormat = 'usda' | 'usdc';

/** The bytes of one layer. For a package of a layer and its assets, see `packLayer`. */
export function writeLayer(layer: Layer, format: LayerFormat): Uint8Array {
  return format === 'usdc' ? writeUsdc(layer) : writeUsda(layer.root);
}
