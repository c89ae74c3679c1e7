/** Edits as plain data, for those who cannot be handed a `Transaction`: the page, the command line, an embedder. */

import {
  type EditPrim,
  movePrims,
  type NodeStackEditor,
  type Path,
  refuse,
  type Transaction,
  turnPrims,
} from 'footlight/plugin-api';
import { dataFromText } from './value-text.ts';

type Call = (transaction: Transaction, ...args: never[]) => unknown;
type Arguments<F> = F extends (...args: infer A) => unknown ? A : never;

/** `set` reads its value from text, `select` checks that the variant exists, and the moves are the manipulators' own. */
const CHECKED = {
  set: setFromText,
  select: selectExistingVariant,
  translate: movePrims,
  rotate: turnPrims,
} satisfies Record<string, Call>;
const LAYER_METHODS = ['setValue', 'definePrim', 'overridePrim', 'removePrim', 'movePrim'] as const;
const NODE_METHODS = ['add', 'activate', 'rename', 'move', 'setBypassed', 'remove', 'setParameter'] as const;
const PRIM_METHODS = [
  'setAttribute',
  'setConnections',
  'setTargets',
  'removeProperty',
  'setMetadata',
  'applySchema',
  'removeSchema',
  'addReference',
  'selectVariant',
] as const;

/** A method's name, then its arguments. For a method of `EditPrim` the prim's path comes first. */
export type PlainEdit =
  | {
      [M in keyof typeof CHECKED]: (typeof CHECKED)[M] extends (t: Transaction, ...args: infer A) => unknown
        ? [M, ...A]
        : never;
    }[keyof typeof CHECKED]
  | {
      [M in (typeof LAYER_METHODS)[number]]: [M, ...Arguments<Transaction[M]>];
    }[(typeof LAYER_METHODS)[number]]
  | {
      [M in (typeof PRIM_METHODS)[number]]: [M, Path, ...Arguments<EditPrim[M]>];
    }[(typeof PRIM_METHODS)[number]]
  | {
      [M in (typeof NODE_METHODS)[number]]: [`nodes.${M}`, ...Arguments<NodeStackEditor[M]>];
    }[(typeof NODE_METHODS)[number]];

const CALLS = new Map<string, Call>(Object.entries(CHECKED));
for (const method of LAYER_METHODS)
  CALLS.set(method, (transaction, ...args) => Reflect.apply(transaction[method], undefined, args));
for (const method of NODE_METHODS)
  CALLS.set(`nodes.${method}`, ({ nodes }, ...args) => Reflect.apply(nodes[method], undefined, args));
for (const method of PRIM_METHODS) {
  CALLS.set(method, (transaction, path, ...args) =>
    Reflect.apply(transaction.overridePrim(path)[method], undefined, args),
  );
}

export function applyEdits(transaction: Transaction, edits: readonly PlainEdit[]): void {
  for (const [name, ...args] of edits) {
    const call =
      CALLS.get(name) ?? refuse(`There is no edit "${name}". There are: ${[...CALLS.keys()].join(', ')}.`);
    Reflect.apply(call, undefined, [transaction, ...args]);
  }
}

/** Sets an attribute, or a relationship from paths with commas between. `type` is for a property that is new. */
function setFromText(transaction: Transaction, path: Path, name: string, text: string, type?: string): void {
  const refusal = transaction.refusal(path, name);
  if (refusal) refuse(refusal);
  const prim = transaction.stage.prim(path);
  const isBinding = name.startsWith('material:binding');
  if (type === 'rel' || isBinding || prim?.targets(name)) {
    const edited = transaction.overridePrim(path).setTargets(name, text.split(/[\s,<>[\]]/).filter(Boolean));
    if (isBinding) edited.applySchema('MaterialBindingAPI');
    return;
  }
  const typeName =
    prim?.attribute(name)?.type ??
    type ??
    refuse(`${path} has no attribute "${name}". To add it, put its type first: 'float ${path}.${name}=1'.`);
  const value = dataFromText(text, typeName, `${path}.${name}`);
  if (value === null) transaction.overridePrim(path).setAttribute(name, typeName, null);
  else transaction.setValue(path, name, value, typeName);
}

function selectExistingVariant(transaction: Transaction, path: Path, set: string, variant: string): void {
  const prim =
    transaction.stage.prim(path) ?? refuse(`Cannot edit ${path}: there is no such prim on the stage.`);
  const sets = prim.variantSets();
  const { options } =
    sets.find(({ name }) => name === set) ??
    refuse(
      `${path} has no variant set "${set}". It has: ${sets.map(({ name }) => name).join(', ') || 'none'}.`,
    );
  if (variant !== '' && !options.includes(variant)) {
    refuse(`${path} has no variant "${variant}" in "${set}". It has: ${options.join(', ')}.`);
  }
  transaction.overridePrim(path).selectVariant(set, variant);
}
