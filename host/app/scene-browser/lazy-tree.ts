import { useState } from 'preact/hooks';
import { useQuery } from '../shell/hooks.ts';
import type { TreeRow } from '../widgets/virtual-tree.tsx';

interface Item {
  readonly key: string;
  readonly hasChildren: boolean;
}

export interface LazyTree<T> {
  readonly rows: readonly (T & TreeRow)[];
  toggle(row: TreeRow): void;
  open(keys: readonly string[]): void;
}

/** The rows of a tree whose children are asked for when their parent is open, and again when `inputs` change. */
export function useLazyTree<T extends Item>(
  root: string,
  childrenOf: (key: string) => Promise<T[]>,
  inputs: readonly unknown[],
): LazyTree<T> {
  const [opened, setOpened] = useState<ReadonlySet<string>>(new Set());

  async function rowsBelow(parent: string, depth: number): Promise<(T & TreeRow)[]> {
    const branches = (await childrenOf(parent)).map(async (item) => {
      const isOpen = item.hasChildren ? opened.has(item.key) : undefined;
      return [{ ...item, depth, isOpen }, ...(isOpen ? await rowsBelow(item.key, depth + 1) : [])];
    });
    return (await Promise.all(branches)).flat();
  }

  return {
    rows: useQuery(() => rowsBelow(root, 0), [opened, ...inputs]) ?? [],
    toggle: ({ key, isOpen }) =>
      setOpened(new Set(isOpen ? [...opened].filter((each) => each !== key) : [...opened, key])),
    open: (keys) => setOpened((before) => new Set([...before, ...keys])),
  };
}
