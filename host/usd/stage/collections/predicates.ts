import type { Stage, StagePrim } from '../types.ts';
import { globTest } from './glob.ts';
import { parseLogic, type Test } from './logic.ts';

/** Weakest first. Calls side by side must all hold. */
const OPERATORS = {
  not: 'not',
  levels: [
    { word: 'or', combine: 'or' },
    { word: 'and', combine: 'and' },
    { word: '', combine: 'and' },
  ],
} as const;

/** A call is `name`, `name:a,b` or `name(a, key=b)`. */
const TOKEN =
  /(?!(?:not|and|or)\b)\w+(?:\((?:"[^"]*"|'[^']*'|[^)])*\)|:(?:"[^"]*"|'[^']*'|[^\s()])+)?|\w+|\S/g;
const ARGUMENT = /(?:(\w+)\s*=\s*)?(?:"([^"]*)"|'([^']*)'|([^\s,()]+))/g;

interface Arguments {
  readonly values: readonly string[];
  readonly named: ReadonlyMap<string, string>;
}

const BASE_KINDS = new Map([
  ['component', 'model'],
  ['group', 'model'],
  ['assembly', 'group'],
]);

function kindIsA(kind: string | undefined, base: string): boolean {
  return kind !== undefined && (kind === base || kindIsA(BASE_KINDS.get(kind), base));
}

/** A prim is a model, or a group, only in an unbroken line of groups from the root. */
function isInModelHierarchy({ kind, parent }: StagePrim, base: 'model' | 'group'): boolean {
  return !parent || (kindIsA(kind, base) && isInModelHierarchy(parent, 'group'));
}

function isTrue(text: string | undefined): boolean {
  return text !== undefined && /^(?:[ty1]|on)/i.test(text);
}

/** For a predicate such as `defined`, which `defined:false` turns around. */
function flag(read: (prim: StagePrim) => boolean): (prim: StagePrim, given: Arguments) => boolean {
  return (prim, { values, named }) => read(prim) === isTrue([...values, ...named.values()][0] ?? 'true');
}

const PREDICATES = new Map<string, (prim: StagePrim, given: Arguments) => boolean>([
  ['abstract', flag((prim) => prim.abstract)],
  ['defined', flag((prim) => prim.defined)],
  ['model', flag((prim) => isInModelHierarchy(prim, 'model'))],
  ['group', flag((prim) => isInModelHierarchy(prim, 'group'))],
  ['specifier', (prim, { values }) => values.includes(prim.specifier)],
  [
    'kind',
    ({ kind }, { values, named }) =>
      values.some((base) => (isTrue(named.get('strict')) ? kind === base : kindIsA(kind, base))),
  ],
  [
    'isa',
    (prim, { values, named }) =>
      values.some((type) => (isTrue(named.get('strict')) ? prim.typeName === type : prim.isA(type))),
  ],
  [
    'hasAPI',
    (prim, { values, named }) =>
      prim.appliedSchemas().some((applied) => {
        const [schema, ...instance] = applied.split(':');
        return (
          values.includes(schema) && instance.join(':') === (named.get('instanceName') ?? instance.join(':'))
        );
      }),
  ],
  [
    'variant',
    (prim, { named }) =>
      [...named].every(([set, glob]) =>
        globTest(glob)(prim.variantSets().find(({ name }) => name === set)?.selection ?? ''),
      ),
  ],
]);

/** The test on a path for the text between a pattern's braces. Undefined if it is malformed. */
export function compilePredicate(text: string, stage: Stage): Test<string> | undefined {
  const test = parseLogic(text.match(TOKEN) ?? [], OPERATORS, compileCall);
  if (!test) return undefined;
  return (path) => {
    const prim = stage.prim(path.split('.')[0]);
    return prim !== undefined && test(prim);
  };
}

function compileCall(call: string): Test<StagePrim> | undefined {
  const [name] = call.split(/[:(]/);
  const predicate = PREDICATES.get(name);
  const given = { values: [] as string[], named: new Map<string, string>() };
  for (const [, key, ...spellings] of call.slice(name.length + 1).matchAll(ARGUMENT)) {
    if (key) given.named.set(key, spellings.join(''));
    else given.values.push(spellings.join(''));
  }
  return predicate && ((prim) => predicate(prim, given));
}
