import type { ByteReader } from '../byte-reader.ts';
import { readIntegers } from './compression.ts';
import { JUMP, SINCE } from './crate-format.ts';

export const NO_PATH = -1;

/** The file's paths as a tree, by their indices. A path that is not in the tree is the empty path. */
export interface PathTree {
  readonly root: number;
  readonly parents: Int32Array;
  readonly firstChildren: Int32Array;
  readonly nextSiblings: Int32Array;
  /** The token of each path's last element. For a property it is `~token`. */
  readonly elements: Int32Array;
}

interface Entry {
  readonly index: number;
  readonly element: number;
  readonly hasChild: boolean;
  readonly hasSibling: boolean;
}

export function readPathTree(reader: ByteReader, version: number): PathTree {
  const start = reader.at;
  const count = reader.int64();
  const entries =
    version < SINCE.compressedTables ? plainEntries(reader, version) : compressedEntries(reader);
  // Only the empty path has no entry.
  if (count < 1 || count > entries.most + 1) reader.fail('the table of paths is damaged', start);
  const [parents, firstChildren, nextSiblings, elements] = Array.from({ length: 4 }, () =>
    new Int32Array(count).fill(NO_PATH),
  );

  // The entries are in depth-first order. This holds the parents whose further children are still to come.
  const pending = [NO_PATH];
  let root = NO_PATH;
  for (let i = 0; pending.length > 0; i++) {
    const { index, element, hasChild, hasSibling } = entries.read(i);
    const parent = pending.pop() as number;
    if (parents[index] !== NO_PATH || index === root) reader.fail('the table of paths is damaged', start);
    if (parent === NO_PATH) {
      root = index;
    } else {
      parents[index] = parent;
      elements[index] = element;
      nextSiblings[index] = firstChildren[parent];
      firstChildren[parent] = index;
      if (hasSibling) pending.push(parent);
    }
    if (hasChild) pending.push(index);
  }
  return { root, parents, firstChildren, nextSiblings, elements };
}

interface Entries {
  /** There are no more entries than this. */
  readonly most: number;
  read(position: number): Entry;
}

function compressedEntries(reader: ByteReader): Entries {
  const most = reader.int64();
  const [indices, tokens, jumps] = Array.from({ length: 3 }, () => readIntegers(reader, most));
  return {
    most,
    read: (i) => ({
      index: indices[i],
      element: tokens[i] < 0 ? ~-tokens[i] : tokens[i],
      hasChild: jumps[i] > 0 || jumps[i] === JUMP.onlyChild,
      hasSibling: jumps[i] >= JUMP.onlySibling,
    }),
  };
}

function plainEntries(reader: ByteReader, version: number): Entries {
  return {
    most: (reader.data.length - reader.at) / 12,
    read() {
      if (version < SINCE.packedStructs) reader.skip(4);
      const [index, token, bits] = [reader.uint32(), reader.uint32(), reader.uint32()];
      const [hasChild, hasSibling, isProperty] = [1, 2, 4].map((bit) => (bits & bit) !== 0);
      if (hasChild && hasSibling) reader.skip(8);
      return { index, element: isProperty ? ~token : token, hasChild, hasSibling };
    },
  };
}
