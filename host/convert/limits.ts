/** What a conversion refuses to go past. docs/converting.md lists them. */
export const MODEL_LIMITS = {
  locations: 1_000_000,
  /** Locations within each other. */
  depth: 400,
  /** One text file. No JavaScript string is much longer. */
  textBytes: 500 * 2 ** 20,
} as const;
