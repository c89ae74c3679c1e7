import type { Vec2, Vec3 } from 'footlight/plugin-api';

/** A small mesh, being made. */
export interface Polyhedron {
  readonly points: readonly Vec3[];
  readonly faces: readonly (readonly number[])[];
}

/**
 * Turns a profile of (radius, height) about z, from the bottom up, and closes each end with a fan to the axis.
 * Repeating a ring makes a hard edge there.
 */
export function lathe(bottom: number, rings: readonly Vec2[], top: number, sides: number): Polyhedron {
  const around = Array.from({ length: sides }, (_, side) => side);
  const ringPoints = rings.flatMap(([radius, z]) =>
    around.map((side): Vec3 => {
      const angle = (2 * Math.PI * side) / sides;
      return [radius * Math.cos(angle), radius * Math.sin(angle), z];
    }),
  );
  const at = (ring: number, side: number): number => 1 + ring * sides + (side % sides);
  const last = rings.length - 1;
  return {
    points: [[0, 0, bottom], ...ringPoints, [0, 0, top]],
    faces: [
      ...around.map((side) => [at(0, side + 1), at(0, side), 0]),
      ...rings
        .slice(1)
        .flatMap((_, ring) =>
          around.map((side) => [
            at(ring, side),
            at(ring, side + 1),
            at(ring + 1, side + 1),
            at(ring + 1, side),
          ]),
        ),
      ...around.map((side) => [at(last, side), at(last, side + 1), ringPoints.length + 1]),
    ],
  };
}

/** `count` rings of a sphere centred at height `z`, `step` radians apart from the latitude `from` up. */
export function latitudes(radius: number, z: number, from: number, step: number, count: number): Vec2[] {
  return Array.from({ length: count }, (_, i) => [
    radius * Math.cos(from + i * step),
    z + radius * Math.sin(from + i * step),
  ]);
}

export function sphere(radius: number, sides: number, bands: number): Polyhedron {
  const step = Math.PI / bands;
  return lathe(-radius, latitudes(radius, 0, step - Math.PI / 2, step, bands - 1), radius, sides);
}
