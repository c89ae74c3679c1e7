import type { MenuEntry, MenuItem, NodeTree, Path } from 'footlight/plugin-api';
import * as z from 'zod';
import { attempt, conform, guardEdit, madeAtOnce } from '../../plugin-api/internal.ts';
import { hook, type Registry } from '../../registry/index.ts';
import { checked, primPath } from './kinds.ts';
import type { SceneDocument } from './scene-document.ts';

export interface ListedItem extends MenuItem {
  /** A line parts the items of one section from those of the next. */
  readonly section: number;
}

const items = z.array(
  z.strictObject({
    label: z.string().min(1),
    submenu: z.array(z.string()).optional(),
    shortcut: z.string().optional(),
    disabled: z.boolean().optional(),
    checked: z.boolean().optional(),
    prompt: z.strictObject({ label: z.string(), initial: z.string().optional() }).optional(),
    run: hook,
  }),
);

/** What the plugins offer for some prims in the active node, in order. Each item's `run` is guarded. */
export function menuItems(
  document: SceneDocument,
  menus: Registry<MenuEntry>,
  paths: readonly Path[],
): ListedItem[] {
  const node = document.viewOf(document.requireScene().stack.active);
  const tree = conform('attributes', document.nodeTypes.treeOf(node)) as NodeTree;
  const context = Object.freeze({ paths: Object.freeze([...paths]), stage: document.view, node, tree });
  return menus.entries().flatMap(({ entry, guard }) => {
    if (entry.nodeTypes?.every((type) => !document.nodeTypes.isA(node.type, type))) return [];
    const given = attempt(guard(() => checked(items, entry.items(context)) as MenuItem[])) ?? [];
    return given.map(({ run, ...item }) => ({
      ...item,
      section: Math.floor((entry.order ?? Number.MAX_SAFE_INTEGER) / 100),
      run: guardEdit(guard, (...args: Parameters<typeof run>) => {
        const selected: unknown = madeAtOnce(run(...args));
        return Array.isArray(selected) ? checked(z.array(primPath), selected) : undefined;
      }),
    }));
  });
}
