import type { DecoratorEntry } from 'footlight/plugin-api';
import { z } from 'zod';
import { hook, type RegistryKind, settingList } from '../../registry/index.ts';

const POST_PROCESSOR = 'postProcessor:';

/** Whether a decorator runs for `type`, which starts with `postProcessor:` in the second traversal. */
function runsFor({ locationTypes }: DecoratorEntry, type: string): boolean {
  const wildcard = type.startsWith(POST_PROCESSOR) ? `${POST_PROCESSOR}*` : '*';
  return locationTypes.includes(type) || locationTypes.includes(wildcard);
}

export const DECORATORS: RegistryKind<DecoratorEntry> = {
  name: 'decorators',
  noun: 'decorator',
  keys: { locationTypes: z.array(z.string().min(1)).min(1), options: settingList.optional(), process: hook },
  mismatch: (entry, { locationType }) =>
    locationType === undefined || runsFor(entry, locationType)
      ? undefined
      : `its location types are ${entry.locationTypes.join(', ')}.`,
};
