import type { Entry, EntryInfo } from 'footlight/plugin-api';
import type { RegistryKind } from './kind.ts';
import { DEFAULT_ORDER, firstDifference, type Placement } from './ordering.ts';

/** An entry as plain data that shares nothing with the registry's own. */
export function infoOf<T extends Entry>(kind: RegistryKind<T>, placement: Placement<T>): EntryInfo {
  const { registered, order, priority, group } = placement;
  const { name, tags = {}, order: _order, priority: _priority, ...rest } = registered.entry;
  const common = { registry: kind.name, name, plugin: registered.plugin.name, order, priority, tags };
  // JSON leaves the functions out, at any depth.
  return JSON.parse(
    JSON.stringify({ ...common, ...rest, ...(kind.groups && { [kind.groups.key]: group }) }),
  ) as EntryInfo;
}

/** The entries that a placement hides, strongest first. */
export function shadowedBy<T extends Entry>({ shadowed }: Placement<T>): Placement<T>[] {
  return shadowed ? [shadowed, ...shadowedBy(shadowed)] : [];
}

/** Sentences on why an entry has its order and priority, and on what it hides. */
export function ownReasons<T extends Entry>(placement: Placement<T>): string[] {
  const { registered, override, order, priority, inPlaceOf } = placement;
  const reasons: string[] = [];
  if (override.order !== undefined) {
    reasons.push(
      `The configuration sets its order to ${order}, in place of ${registered.entry.order ?? DEFAULT_ORDER}.`,
    );
  } else if (inPlaceOf) {
    reasons.push(
      `It states no order, so it takes the place of the one from ${inPlaceOf.registered.plugin.name}.`,
    );
  } else {
    reasons.push(
      registered.entry.order === undefined
        ? `It has the default order, ${order}.`
        : `It states order ${order}.`,
    );
  }
  if (override.priority !== undefined) reasons.push(`The configuration sets its priority to ${priority}.`);
  for (const [name, value] of Object.entries(override.settings ?? {})) {
    reasons.push(`The configuration sets "${name}" to ${JSON.stringify(value)}.`);
  }
  for (const hidden of shadowedBy(placement)) {
    const cause =
      hidden.override.enabled === false
        ? 'the configuration disables'
        : `has priority ${hidden.priority} to its ${priority}`;
    reasons.push(`It shadows the one from ${hidden.registered.plugin.name}, which ${cause}.`);
  }
  return reasons;
}

/** Why `first` comes before `second`, as a clause. */
export function whyBefore<T extends Entry>(
  kind: RegistryKind<T>,
  first: Placement<T>,
  second: Placement<T>,
): string {
  const [a, b] = [first.inPlaceOf ?? first, second.inPlaceOf ?? second];
  switch (firstDifference(kind, first, second).criterion) {
    case 'group':
      return `${kind.groups?.key} ${first.group} comes before ${second.group}`;
    case 'order':
      return `order ${first.order} comes before ${second.order}`;
    case 'priority':
      return `at equal order, priority ${a.priority} comes before ${b.priority}`;
    case 'load':
      return `at equal order and priority, ${a.registered.plugin.name} loads before ${b.registered.plugin.name}`;
    case 'registration':
      return `at equal order and priority, ${a.registered.plugin.name} registers them in that order`;
  }
}
