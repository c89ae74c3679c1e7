import { NO_FIELDS } from '../../layer/fields.ts';
import { mapPathExpression } from '../../layer/path-expression.ts';
import { isPropertyName } from '../../layer/path-syntax.ts';
import type {
  AttributeSpec,
  PrimSpec,
  PropertySpec,
  RelationshipSpec,
  TimeSamples,
} from '../../layer/specs.ts';
import { valueType } from '../../layer/value-types.ts';
import { BLOCK, type Block, type Lazy, type Value } from '../../layer/values.ts';
import { readArrayEdit } from './array-edits.ts';
import * as Char from './characters.ts';
import { type ListPart, RESERVED_WORDS } from './keywords.ts';
import { readListItems, readScenePath, withListPart } from './read-lists.ts';
import { readPath } from './read-literals.ts';
import { readMetadata } from './read-metadata.ts';
import { readNumber } from './read-numbers.ts';
import { readSpline } from './read-spline.ts';
import { readAnyValue } from './read-unregistered.ts';
import { readTypeName, readValue } from './read-value.ts';
import { readRepeatedArray } from './repeated-arrays.ts';
import type { Scanner } from './scanner.ts';

/** A property may be spread over several statements, so its spec is open until the file is read. */
type Draft<T> = { -readonly [K in keyof T]: T[K] };

/** Reads one statement about a property of `prim`, whose path is `anchor`. Its list keyword is already taken. */
export function readProperty(scanner: Scanner, prim: PrimSpec, anchor: string, part: ListPart): void {
  const { line } = scanner;
  const custom = scanner.takeWord('custom');
  const isVarying = scanner.takeWord('varying');
  const isUniform = !isVarying && (scanner.takeWord('uniform') || scanner.takeWord('config'));
  const isRelationship = !isUniform && scanner.takeWord('rel');
  if (isVarying && !isRelationship) scanner.expected("'rel' after 'varying'");
  const typeStart = scanner.at;
  const typeName = isRelationship ? 'rel' : readTypeName(scanner);
  if (!isRelationship && RESERVED_WORDS.has(typeName)) scanner.expected("an attribute's type", typeStart);

  const start = scanner.at;
  const name = scanner.word(Char.COLON);
  if (!isPropertyName(name)) scanner.expected(`a property's name after '${typeName}'`, start);
  const variability = isUniform || (isRelationship && !isVarying) ? 'uniform' : 'varying';
  prim.properties ??= new Map();
  let spec = prim.properties.get(name) as Draft<PropertySpec> | undefined;
  if (spec) {
    const before = spec.kind === 'attribute' ? spec.typeName : 'rel';
    if (before !== typeName)
      scanner.fail(`'${name}' is already declared as ${before}, not ${typeName}`, start);
    if (spec.kind === 'relationship') spec.variability = variability;
    if (spec.variability !== variability)
      scanner.fail(`'${name}' is already declared as ${spec.variability}`, start);
    spec.custom ||= custom;
  } else {
    const metadata = NO_FIELDS;
    spec = isRelationship
      ? { kind: 'relationship', custom, variability, metadata, line }
      : {
          kind: 'attribute',
          typeName,
          custom,
          variability,
          metadata,
          line,
          default: undefined,
          blocksAnimation: false,
        };
    prim.properties.set(name, spec);
  }
  if (spec.kind === 'attribute') readAttribute(scanner, name, spec, anchor, part);
  else readRelationship(scanner, spec, anchor, part);
}

function readAttribute(
  scanner: Scanner,
  name: string,
  spec: Draft<AttributeSpec>,
  anchor: string,
  part: ListPart,
): void {
  if (part !== 'explicit' && scanner.peek() !== Char.DOT)
    scanner.expected("'.connect', the only list to edit");
  if (!scanner.take(Char.DOT)) {
    if (scanner.take(Char.EQUALS)) {
      spec.blocksAnimation = scanner.takeWord('AnimationBlock');
      spec.default = spec.blocksAnimation ? undefined : readOpinion(scanner, name, spec.typeName);
      if (spec.typeName.startsWith('pathExpression')) spec.default = anchored(spec.default, anchor);
    }
    if (scanner.peek() === Char.OPEN_PAREN)
      spec.metadata = readMetadata(scanner, 'attribute', anchor, spec.metadata);
    return;
  }
  const aspect = scanner.choice(part === 'explicit' ? ['connect', 'timeSamples', 'spline'] : ['connect']);
  scanner.expect(Char.EQUALS, `after '.${aspect}'`);
  if (aspect === 'timeSamples') spec.timeSamples = readTimeSamples(scanner, name, spec.typeName);
  else if (aspect === 'spline') spec.spline = readSpline(scanner, spec.typeName);
  else spec.connections = withListPart(spec.connections, part, readTargets(scanner, anchor, part));
}

function readRelationship(
  scanner: Scanner,
  spec: Draft<RelationshipSpec>,
  anchor: string,
  part: ListPart,
): void {
  if (part === 'explicit' && scanner.take(Char.DOT)) {
    scanner.choice(['default']);
    scanner.expect(Char.EQUALS);
    spec.defaultTarget = readPath(scanner);
    return;
  }
  // Targets could once have attributes, and `rel name[</target>]` is what is left of that.
  if (part === 'explicit' && scanner.take(Char.OPEN_BRACKET)) {
    readPath(scanner);
    return scanner.expect(Char.CLOSE_BRACKET);
  }
  if (scanner.take(Char.EQUALS))
    spec.targets = withListPart(spec.targets, part, readTargets(scanner, anchor, part));
  if (part === 'explicit' && scanner.peek() === Char.OPEN_PAREN) {
    spec.metadata = readMetadata(scanner, 'relationship', anchor, spec.metadata);
  }
}

function readTargets(scanner: Scanner, anchor: string, part: ListPart): string[] {
  return readListItems(scanner, part, () => {
    const start = scanner.at;
    const path = readScenePath(scanner, anchor);
    return path === '/' || path.endsWith(']')
      ? scanner.fail(`<${path}> is not a prim or a property`, start)
      : path;
  });
}

/** Reads a default or a time sample. */
function readOpinion(scanner: Scanner, name: string, typeName: string): Lazy<Value | Block> {
  if (scanner.takeWord('None')) return BLOCK;
  const type = valueType(typeName);
  if (!type) return readAnyValue(scanner);
  if (scanner.takeWord('edit')) return readArrayEdit(scanner, type);
  return type.isArray ? readRepeatedArray(scanner, name, typeName) : readValue(scanner, typeName);
}

/** As in OpenUSD, the paths in a default's path expression are made absolute, though not those in a sample's. */
function anchored(value: AttributeSpec['default'], anchor: string): AttributeSpec['default'] {
  const absolute = (text: string): string => mapPathExpression(text, anchor, (path) => path);
  if (typeof value === 'string') return absolute(value);
  return Array.isArray(value) ? value.map(absolute) : value;
}

function readTimeSamples(scanner: Scanner, name: string, typeName: string): TimeSamples {
  const samples = new Map<number, Lazy<Value | Block>>();
  scanner.list(Char.OPEN_BRACE, Char.CLOSE_BRACE, 'time samples', () => {
    const time = readNumber(scanner);
    scanner.expect(Char.COLON, "after the sample's time");
    samples.set(time, readOpinion(scanner, name, typeName));
  });
  const sorted = [...samples].sort(([a], [b]) => a - b);
  return { times: sorted.map(([time]) => time), values: sorted.map(([, value]) => value) };
}
