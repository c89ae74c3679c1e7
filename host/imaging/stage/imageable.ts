import { recordOf } from '../../../plugin-api/kernel/index.ts';
import { fieldToData, toData } from '../../usd/data/to-data.ts';
import { composeXformOps, resetsXformStack } from '../../usd/geom/xform.ts';
import type { StagePrim } from '../../usd/stage/types.ts';
import { isOneOf, type NamedAdapter, startsWith, type WholeAdapter } from './adapter.ts';

const isImageable = (prim: StagePrim): boolean => prim.isA('Imageable');

export const xform: WholeAdapter = {
  isOfProperties: true,
  appliesTo: (prim) => prim.isA('Xformable'),
  dirtiedBy: startsWith('xformOp'),
  read: (prim, reader) => Object.freeze(composeXformOps((name) => reader.value(prim, name))),
};

export const resetXformStack: WholeAdapter = {
  isOfProperties: true,
  dirtiedBy: isOneOf(['xformOpOrder']),
  read: (prim) => resetsXformStack(prim) || undefined,
};

export const visibility: WholeAdapter = {
  isOfProperties: true,
  appliesTo: isImageable,
  dirtiedBy: isOneOf(['visibility']),
  read: (prim, reader) => reader.token(prim, 'visibility') !== 'invisible',
};

export const purpose: WholeAdapter = {
  isOfProperties: true,
  appliesTo: isImageable,
  dirtiedBy: isOneOf(['purpose']),
  read(prim, reader) {
    if (!prim.attribute('purpose')?.hasAuthoredValue) return undefined;
    const authored = reader.token(prim, 'purpose') ?? '';
    // OpenUSD draws an unknown purpose in no picture, and of the known ones `guide` comes nearest to that.
    return ['default', 'proxy', 'render'].includes(authored) ? authored : 'guide';
  },
};

export const abstract: WholeAdapter = {
  isParticular: true,
  dirtiedBy: () => false,
  read: (prim) => (prim.parent && prim.specifier !== 'def' ? true : undefined),
};

export const extent: WholeAdapter = {
  isOfProperties: true,
  appliesTo: (prim) => prim.isA('Boundable'),
  dirtiedBy: isOneOf(['extent']),
  read(prim, reader) {
    const corners = reader.numbers(prim, 'extent');
    if (corners?.length !== 6) return undefined;
    return recordOf([
      ['min', Object.freeze(corners.toArray(0, 3))],
      ['max', Object.freeze(corners.toArray(3))],
    ]);
  },
};

const isPlainProperty = (name: string): boolean => !name.startsWith('primvars:');

export const attributes: NamedAdapter = {
  isOfProperties: true,
  dirtiedBy: (property) => isPlainProperty(property) && [property],
  names: (prim) => prim.authoredPropertyNames().filter(isPlainProperty),
  readNamed(prim, name, reader) {
    const property = isPlainProperty(name) ? prim.property(name) : undefined;
    if (!property?.authored) return undefined;
    return toData(
      property.kind === 'attribute' ? reader.valueOf(property) : reader.relationship(prim, name)?.targets(),
    );
  },
};

export const metadata: NamedAdapter = {
  isParticular: true,
  dirtiedBy: () => false,
  names: (prim) => prim.metadataKeys(),
  readNamed: (prim, key) => (prim.metadataKeys().includes(key) ? fieldToData(prim.metadata(key)) : undefined),
};
