/** Where composition stops, with a warning. Each is far above what real scenes need. */
export const LIMITS = {
  layersInStack: 10_000,
  /** For sublayers within sublayers, and for arcs within arcs. */
  nesting: 200,
  arcsOnPrim: 10_000,
  primDepth: 1000,
  clipsInTemplate: 100_000,
} as const;
