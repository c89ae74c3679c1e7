/** The facts that .config/record-stages.py records of OpenUSD's stage, read from ours. */

import type { Stage, StagePrim, StageProperty } from '../../host/usd/stage/types.ts';
import { primStackOf } from '../support/stages.ts';

const TIMES = [-13.5, -2, 0, 1.25, 4, 5, 7.5, 10, 12, 17.75, 20, 31];

function plain(value) {
  if (typeof value !== 'object') return value ?? null;
  return 'assetPath' in value ? value.assetPath : Array.from(value, plain);
}

/** The recording has seven digits. */
export function agree(a, b): boolean {
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b) <= 1e-5 * (1 + Math.abs(a));
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return a === b;
  return Object.keys({ ...a, ...b }).every((key) => agree(a[key], b[key]));
}

function propertyFacts(property: StageProperty) {
  if (property.kind === 'relationship') return { targets: property.targets() };
  const values = TIMES.map((time) => plain(property.get(time)));
  const facts = {
    default: plain(property.get()),
    values: values.every((value) => agree(value, values[0])) ? values.slice(0, 1) : values,
    samples: property.sampleTimes(),
    connections: property.connections(),
  };
  return Object.fromEntries(
    Object.entries(facts).filter(([, fact]) => !['null', '[]'].includes(JSON.stringify(fact))),
  );
}

const descendants = (prim: StagePrim): StagePrim[] =>
  prim.children().flatMap((child) => [child, ...descendants(child)]);

export function factsOf(stage: Stage) {
  const prims = descendants(stage.root);
  const facts = {};
  for (const prim of prims) {
    const header = [prim.specifier, prim.typeName, prim.isInstance && 'instance'];
    facts[prim.path] = { is: header.filter(Boolean).join(' '), stack: primStackOf(stage, prim.path) };
    for (const name of prim.authoredPropertyNames()) {
      if (!name.startsWith('collection:')) facts[`${prim.path}.${name}`] = propertyFacts(prim.property(name));
    }
    for (const schema of prim.appliedSchemas().filter((name) => name.startsWith('CollectionAPI:'))) {
      const path = `${prim.path}.${schema.replace('CollectionAPI', 'collection')}`;
      const { contains } = stage.collection(path);
      facts[path] = { members: prims.map((each) => each.path).filter(contains) };
    }
  }
  return facts;
}
