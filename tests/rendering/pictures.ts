/** Pieces of scenes, and ways to look at their pictures. */

import { encode } from 'fast-png';
import { expect } from 'vitest';

/** A prim, with one line for each of `lines`. */
export const prim = (head, ...lines) => `def ${head} {\n${lines.join('\n')}\n}\n`;

export const at = (x, y, z = 0, turn = [0, 0, 0]) => `double3 xformOp:translate = (${x}, ${y}, ${z})
  float3 xformOp:rotateXYZ = (${turn})
  uniform token[] xformOpOrder = ["xformOp:translate", "xformOp:rotateXYZ"]`;

export const camera = (place) =>
  prim(
    'Camera "main_cam"',
    'token projection = "orthographic"',
    'float horizontalAperture = 40',
    'float verticalAperture = 40',
    'float2 clippingRange = (1, 100)',
    place,
  );

export const CAMERA = camera(at(0, 0, 10));

/** A square that faces the camera and reaches `size` from its centre, with `st` from 0 to 1. */
export const square = (name, size, ...lines) =>
  prim(
    `Mesh "${name}" (apiSchemas = ["MaterialBindingAPI"])`,
    `point3f[] points = [(${-size}, ${-size}, 0), (${size}, ${-size}, 0), (${size}, ${size}, 0), (${-size}, ${size}, 0)]`,
    'int[] faceVertexCounts = [4]',
    'int[] faceVertexIndices = [0, 1, 2, 3]',
    'uniform token subdivisionScheme = "none"',
    'texCoord2f[] primvars:st = [(0, 0), (1, 0), (1, 1), (0, 1)] (interpolation = "faceVarying")',
    ...lines,
  );

export const color = (...rgb) => `color3f[] primvars:displayColor = [(${rgb})]`;
export const bind = (name) => `rel material:binding = </${name}>`;

export const shader = (name, id, ...lines) =>
  prim(`Shader "${name}"`, `uniform token info:id = "${id}"`, ...lines);

/** A material whose preview surface has these inputs, with `others` beside it. */
export const material = (name, inputs, ...others) =>
  prim(
    `Material "${name}"`,
    `token outputs:surface.connect = </${name}/Surface.outputs:surface>`,
    shader('Surface', 'UsdPreviewSurface', 'token outputs:surface', ...inputs),
    ...others,
  );

/** A PNG of rows of RGBA texels, each `scale` pixels wide so that filtering leaves its middle alone. */
export function png(rows, scale = 8) {
  const wide = (items) => items.flatMap((item) => Array(scale).fill(item));
  const data = Uint8Array.from(wide(rows.map(wide)).flat(2));
  return encode({ width: rows[0].length * scale, height: rows.length * scale, data });
}

export function pictureOf({ width, height, pixels }) {
  const values = typeof pixels === 'string' ? pixels.split(',').map(Number) : [...pixels];
  return {
    width,
    height,
    values,
    /** The RGBA at a place in the world, as `CAMERA` sees it. */
    at(x, y) {
      const start = 4 * (Math.floor(((2 - y) * height) / 4) * width + Math.floor(((x + 2) * width) / 4));
      return values.slice(start, start + 4);
    },
    /** How much of the world's plane is covered. */
    area:
      (16 * values.reduce((sum, value, i) => sum + (i % 4 === 3 ? value / 255 : 0), 0)) / (width * height),
  };
}

/** The mean difference of two pictures' colours on black, out of 255. */
export function difference(a, b) {
  const onBlack = ({ values }, i) => (values[i] * values[i | 3]) / 255;
  const sum = a.values.reduce(
    (sum, _, i) => sum + (i % 4 < 3 ? Math.abs(onBlack(a, i) - onBlack(b, i)) : 0),
    0,
  );
  return sum / (a.width * a.height * 3);
}

/** The byte that shows a linear value. */
export const srgb = (value) => 255 * (value < 0.0031308 ? 12.92 * value : 1.055 * value ** (1 / 2.4) - 0.055);

export function expectColor(found, wanted, tolerance = 3) {
  const snapped = wanted.map((value, i) => (Math.abs(found[i] - value) <= tolerance ? value : found[i]));
  expect(snapped).toEqual(wanted);
}

/** Which of red, green and blue are on, such as `rg` for yellow; or `clear`. */
export function hue([r, g, b, alpha]) {
  return alpha < 8 ? 'clear' : [...'rgb'].filter((_, i) => [r, g, b][i] > 170).join('') || 'dark';
}

/** A Radiance HDR file with these bytes after its header. */
export function radiance(width, height, bytes) {
  return Uint8Array.from([
    ...Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`),
    ...bytes,
  ]);
}
