/** The values that an attribute's `displayUnit` may have. */
export const DISPLAY_UNITS: readonly string[] = [
  ...['mm', 'cm', 'dm', 'm', 'km', 'in', 'ft', 'yd', 'mi'],
  ...['deg', 'rad'],
  ...['%', 'default'],
];
