/** The JSON form is a tree of locations as the host takes it, which checks it. See docs/converting.md. */

import type { ImportContext, ImportedModel, LocationInput, Steps } from 'footlight/plugin-api';

const FORMAT = 'footlight-locations';
const VERSION = 1;

/** A copy of a location does not take these from it. */
const PLACEMENT = ['matrix', 'translate', 'orient', 'scale', 'animation', 'visible', 'userData'];

interface JsonLocation extends LocationInput {
  type?: string;
  attributes?: LocationInput['attributes'];
  copyOf?: string;
}

const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function readJson({ file, run }: ImportContext): Promise<ImportedModel> {
  const json = file.json();
  const { format, version, ...root } = (isObject(json) ? json : {}) as Record<string, unknown>;
  if (format !== FORMAT) file.refuse(`it is not a model, which would have "format": "${FORMAT}"`);
  if (version !== VERSION)
    file.refuse(`its "version" is ${JSON.stringify(version)}, and only ${VERSION} can be read`);

  function* resolveCopies(): Steps<ImportedModel> {
    const locations: JsonLocation[] = [root];
    for (const { children } of locations) {
      for (const child of Array.isArray(children) ? children : []) if (isObject(child)) locations.push(child);
      yield;
    }
    const originals = new Map(
      locations.flatMap((each) => (each.copyOf === undefined ? [[each.id, each]] : [])),
    );
    for (const location of locations) {
      const { name = '', copyOf } = location;
      if (copyOf === undefined) continue;
      const original =
        originals.get(copyOf) ??
        file.refuse(
          `"${name}" is a copy of "${copyOf}", but no location that is not itself a copy has that id`,
        );
      if (original.children?.length) file.warn(`a copy of "${copyOf}" does not have its children`);
      const shared = Object.entries(original.attributes ?? {}).filter(([key]) => !PLACEMENT.includes(key));
      location.attributes = { ...Object.fromEntries(shared), ...location.attributes };
      location.type ??= original.type;
      delete location.copyOf;
      yield;
    }
    return root;
  }

  return run(resolveCopies());
}
