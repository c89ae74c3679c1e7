import type { Gizmo } from 'footlight/plugin-api';
import * as z from 'zod';

export const point = z.tuple([z.number(), z.number(), z.number()]);
export const matrix = z.array(z.number()).length(16);

const STYLE = {
  name: z.string().optional(),
  color: point.optional(),
  selectedColor: point.optional(),
  opacity: z.number().optional(),
  display: z.boolean().optional(),
  hitTest: z.boolean().optional(),
  xform: matrix.optional(),
  scaleToViewport: z.boolean().optional(),
  toolTip: z.string().optional(),
};

const gizmoList = z.array(
  z.discriminatedUnion('type', [
    z.strictObject({
      ...STYLE,
      type: z.literal('lines'),
      lines: z.array(z.array(point)),
      width: z.number().positive().optional(),
      dashed: z.boolean().optional(),
    }),
    z
      .strictObject({
        ...STYLE,
        type: z.literal('mesh'),
        points: z.array(point),
        faces: z.array(z.array(z.int().nonnegative()).min(3)),
        shaded: z.boolean().optional(),
      })
      .refine(
        ({ points, faces }) => faces.every((face) => face.every((index) => index < points.length)),
        'a face refers to a point that the mesh does not have',
      ),
    z.strictObject({
      ...STYLE,
      type: z.literal('marker'),
      position: point,
      marker: z
        .enum(['dot', 'circle', 'box', 'hollowBox', 'diamond', 'triangle', 'plus', 'cross', 'asterisk'])
        .optional(),
      size: z.number().positive().optional(),
    }),
    z.strictObject({
      ...STYLE,
      type: z.literal('text'),
      position: point,
      text: z.string(),
      offset: z.tuple([z.number(), z.number()]).optional(),
    }),
  ]),
);

/** Checks and copies what a plugin returned, which `what` names. Call it inside the plugin's guard. */
export function checked<T>(what: string, schema: z.ZodType<T>, given: unknown): T {
  const result = schema.safeParse(given, { jitless: true });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new TypeError(`${[what, ...path].join('.')}: ${message.replace('Invalid input: ', '')}`);
}

/** As `checked`, for a list of gizmos. */
export function checkGizmos(given: unknown): Gizmo[] {
  return checked('gizmos', gizmoList, given);
}
