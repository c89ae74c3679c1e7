import { isAsset, isNumberArray } from 'footlight/plugin-api';
import { createEditLayer } from '../../host/usd/data/edit-layer.ts';
import { eachSpec } from '../../host/usd/data/layer-writer.ts';
import { formatDiagnostic } from '../../host/usd/diagnostic.ts';
import { readLayer } from '../../host/usd/formats/read-layer.ts';
import { startEngine } from '../support/engine.ts';

export const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

/** The text of a model in the JSON form. */
export const jsonModel = (...children) =>
  JSON.stringify({ format: 'footlight-locations', version: 1, children });

export const triangle = (name, attributes = {}, more = {}) => ({
  name,
  type: 'polymesh',
  attributes: {
    points: [0, 0, 0, 1, 0, 0, 0, 1, 0],
    faceVertexCounts: [3],
    faceVertexIndices: [0, 1, 2],
    ...attributes,
  },
  ...more,
});

/** With numbers rounded to five places, since files hold single floats. */
function plain(data) {
  if (typeof data === 'number') return Math.round(data * 1e5) / 1e5 + 0;
  if (isAsset(data)) return data.path;
  if (isNumberArray(data)) return data.toArray().map(plain);
  return Array.isArray(data) ? data.map(plain) : data;
}

/** Converts the first of `files` to usda in a real engine, and reads the result back. The rest is `startEngine`'s. */
export async function convert(files, { options, output = '/out/model.usda', ...setup } = {}) {
  const { engine } = await startEngine({ files, ...setup });
  const result = await engine.conversion.convert(Object.keys(files)[0], { output, options, trace: true });
  const { bytes } = result.files.at(-1);
  const layer = readLayer(output, bytes);
  const { prim } = createEditLayer(layer);
  return {
    ...result,
    prim,
    text: new TextDecoder().decode(bytes),
    problems: engine.problems.list().map(formatDiagnostic),
    /** `PATH TYPE` for each prim but shaders. */
    prims: [...eachSpec(layer.root)].flatMap(([path, { typeName }]) =>
      typeName && typeName !== 'Shader' ? `${path} ${typeName}` : [],
    ),
    /** The value or the targets of `PATH.property`. */
    get(property, time) {
      const [path, name] = property.split('.');
      return plain(prim(path).getAttribute(name, time) ?? prim(path).getTargets(name));
    },
    sourceOf(property) {
      const [path, name] = property.split('.');
      return layer.prim(path).properties.get(name)?.connections?.explicit[0];
    },
  };
}

/** The message with which converting fails. */
export const failure = (files, setup) =>
  convert(files, setup).then(
    () => 'it was converted',
    (error) => `${error.name}: ${error.message}`,
  );
