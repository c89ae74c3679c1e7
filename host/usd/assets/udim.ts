/** Stands in a texture's path for the number of each of its tiles. */
export const UDIM_MARK = '<UDIM>';

export const UDIM_TILES: readonly number[] = Array.from({ length: 100 }, (_, i) => 1001 + i);
