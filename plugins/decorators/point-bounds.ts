import type { Bounds, NumberArray } from 'footlight/plugin-api';

const known = new WeakMap<NumberArray, Bounds>();

/** The box around points that are laid flat. Undefined when there are none. */
export function pointBounds(points: NumberArray): Bounds | undefined {
  if (points.length === 0 || known.has(points)) return known.get(points);
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i++) {
    const value = points.at(i);
    if (value < min[i % 3]) min[i % 3] = value;
    if (value > max[i % 3]) max[i % 3] = value;
  }
  known.set(points, { min, max });
  return { min, max };
}
