import { type Field, type MetadataField, type ParameterHandlerEntry, pathName } from 'footlight/plugin-api';
import { variantSetsAbove } from './variants.ts';

const KINDS = ['', 'assembly', 'group', 'component', 'subcomponent'];

/** Offered on every prim, whether or not it is authored. */
const COMMON: readonly MetadataField[] = [
  {
    metadata: 'active',
    label: 'Active',
    default: true,
    description: 'An inactive prim leaves the scene, with all beneath it',
  },
  { metadata: 'kind', label: 'Kind', default: '', hints: { options: KINDS } },
  { metadata: 'instanceable', label: 'Instanceable', default: false },
  {
    metadata: 'hidden',
    label: 'Hidden',
    default: false,
    description: 'A hint to outliners. It does not affect the picture.',
  },
  { metadata: 'displayName', label: 'Display Name', default: '' },
  { metadata: 'documentation', label: 'Documentation', default: '', hints: { widget: 'text' } },
];

export const metadata: ParameterHandlerEntry = {
  name: 'metadata',
  label: 'Metadata',
  appliesTo: () => true,
  describe({ prim, stage }) {
    /** Each entry of a dictionary is a field of its own. */
    const fieldsAt = (key: string): Field[] => {
      const value = prim.metadata(key);
      const isDictionary = typeof value === 'object' && Object.getPrototypeOf(value) === Object.prototype;
      if (isDictionary)
        return Object.keys(value).flatMap((name) =>
          prim.metadata(`${key}:${name}`) === undefined ? [] : fieldsAt(`${key}:${name}`),
        );
      return [
        {
          metadata: key,
          label: key.split(':').at(-1),
          description: key,
          readOnly: typeof value === 'object',
        },
      ];
    };
    const others = prim
      .metadataKeys()
      .filter((key) => key !== 'variantSelection' && !COMMON.some((field) => field.metadata === key));
    const variants = variantSetsAbove(stage, prim.path).map(({ prim: { path }, set: { name } }) => ({
      variantSet: name,
      path,
      label: path === prim.path ? name : `${name} of ${pathName(path)}`,
    }));
    return [
      { label: 'Variants', fields: variants },
      { label: 'Payload', fields: prim.hasPayload ? [{ payload: true }] : [] },
      { label: 'Prim', fields: COMMON },
      { label: 'Other', fields: others.flatMap(fieldsAt) },
    ];
  },
};
