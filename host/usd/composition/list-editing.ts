import type { ListOp } from '../layer/fields.ts';

/**
 * Applies a list edit to the list that weaker opinions have built. `translate` gives the primitive that stands
 * for an item in the list, or undefined to pass over it.
 */
export function applyListOp<Item, Key>(
  list: readonly Key[],
  op: ListOp<Item>,
  translate: (item: Item) => Key | undefined,
): Key[] {
  const keys = (items: readonly Item[] = []): Key[] =>
    items.map(translate).filter((key) => key !== undefined);
  if (op.explicit) return [...new Set(keys(op.explicit))];

  const kept = new Set(list);
  for (const key of keys(op.deleted)) kept.delete(key);
  for (const key of keys(op.added)) kept.add(key);
  const edited = op.prepended ? new Set([...keys(op.prepended), ...kept]) : kept;
  for (const key of keys(op.appended)) {
    edited.delete(key);
    edited.add(key);
  }
  return op.ordered ? reorder([...edited], keys(op.ordered)) : [...edited];
}

/** The list that some edits, strongest first, build from nothing. */
export function composeListOps<Item>(ops: readonly (ListOp<Item> | undefined)[]): Item[] {
  return ops.reduceRight<Item[]>((list, op) => (op ? applyListOp(list, op, (item) => item) : list), []);
}

/** Puts the items that `order` names in that order. Each of the others stays behind the item that it followed. */
export function reorder<Key>(list: readonly Key[], order: readonly Key[]): Key[] {
  const runs = new Map<Key, Key[]>(order.map((key) => [key, []]));
  const head: Key[] = [];
  let run = head;
  for (const key of list) {
    run = runs.get(key) ?? run;
    run.push(key);
  }
  return [head, ...runs.values()].flat();
}
