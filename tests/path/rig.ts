import { encode } from 'fast-png';
import { expect } from 'vitest';
import { startEngine } from '../support/engine.ts';
import { primAt } from '../support/viewport.ts';

export { primAt };

export const linearOf = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);

/** An image from rows of RGBA pixels. */
export const png = (rows) =>
  encode({ width: rows[0].length, height: rows.length, data: Uint8Array.from(rows.flat(2)) });

/** Looks down z from 10 above a place, and sees a square `across` wide. */
export const camera = (across, [x, y, z] = [0, 0, 0]) =>
  primAt(
    'Camera',
    'Camera',
    [x, y, z + 10],
    `token projection = "orthographic"
    float horizontalAperture = ${across * 10}
    float verticalAperture = ${across * 10}`,
  );

/** A square that faces up, with st from 0 to 1. */
export const square = (name, size, at = [0, 0, 0], body = '') => {
  const h = size / 2;
  return primAt(
    'Mesh',
    name,
    at,
    `point3f[] points = [(${-h}, ${-h}, 0), (${h}, ${-h}, 0), (${h}, ${h}, 0), (${-h}, ${h}, 0)]
    int[] faceVertexCounts = [4]
    int[] faceVertexIndices = [0, 1, 2, 3]
    texCoord2f[] primvars:st = [(0, 0), (1, 0), (1, 1), (0, 1)] (interpolation = "faceVarying")
    ${body}`,
    'prepend apiSchemas = ["MaterialBindingAPI"]',
  );
};

export const bound = (name) => `rel material:binding = </${name}>`;

/** A UsdPreviewSurface. With `texture`, it has a UsdUVTexture beside it, named `Map`. */
export const material = (name, inputs, texture = undefined) => `def Material "${name}" {
  token outputs:surface.connect = </${name}/Surface.outputs:surface>
  def Shader "Surface" {
    uniform token info:id = "UsdPreviewSurface"
    ${inputs}
  }
  def Shader "St" {
    uniform token info:id = "UsdPrimvarReader_float2"
    string inputs:varname = "st"
  }
  def Shader "Map" {
    uniform token info:id = "UsdUVTexture"
    float2 inputs:st.connect = </${name}/St.outputs:result>
    ${texture ?? ''}
  }
}`;

/** Renders prims without the headlight or any smoothing. */
export async function render(
  prims,
  { files, width = 8, headlight = false, packages, configuration, ...settings } = {},
) {
  const scene = `#usda 1.0\n${prims.join('\n')}\n`;
  const { engine } = await startEngine({
    files: { '/scene.usda': scene, ...files },
    packages,
    configuration,
  });
  await engine.document.open('/scene.usda');
  const Path = { samples: 64, noise: 0, denoise: false, ...settings };
  const { pixels } = await engine.viewports.renderImage({
    renderer: 'Path',
    camera: '/Camera',
    width,
    headlight,
    settings: { Path },
  });
  const channel = (index) => [...pixels].filter((_, at) => at % 4 === index);
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  return {
    pixels,
    problems: engine.problems.list().map(({ message }) => message),
    at: (x, y) => [...pixels.subarray((y * width + x) * 4, (y * width + x + 1) * 4)],
    /** The mean linear red, green and blue. */
    color: [0, 1, 2].map((index) => mean(channel(index).map(linearOf))),
    alpha: mean(channel(3)) / 255,
  };
}

/** Eight bits and a few thousand samples are good to about one part in a hundred. */
export function expectGrey({ color }, expected, tolerance = 0.015) {
  for (const each of color)
    expect(Math.abs(each - expected), `${each} against ${expected}`).toBeLessThanOrEqual(
      expected * tolerance,
    );
}
