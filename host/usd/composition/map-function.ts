import { hasPathPrefix, parentPath, replacePathPrefix } from 'footlight/plugin-api';
import type { LayerOffset } from '../layer/fields.ts';
import { composeOffsets, invertOffset, NO_OFFSET } from './layer-offset.ts';

/** An empty target blocks the source: nothing at or below it maps. */
export type PathPair = readonly [source: string, target: string];

/** How an arc carries prim paths and times from the namespace of its source to that of its target. */
export interface MapFunction {
  readonly pairs: readonly PathPair[];
  /** Paths that no pair covers map to themselves. */
  readonly rootIdentity: boolean;
  readonly offset: LayerOffset;
}

export const IDENTITY_MAP: MapFunction = { pairs: [], rootIdentity: true, offset: NO_OFFSET };

const SOURCE = 0;
const TARGET = 1;
type Side = typeof SOURCE | typeof TARGET;

export function mapToTarget(map: MapFunction, path: string): string | undefined {
  return mapPath(map, path, SOURCE, TARGET);
}

export function mapToSource(map: MapFunction, path: string): string | undefined {
  return mapPath(map, path, TARGET, SOURCE);
}

/** The most specific pair decides. A path maps only if its image would map back to it. */
function mapPath(
  { pairs, rootIdentity }: MapFunction,
  path: string,
  from: Side,
  to: Side,
): string | undefined {
  const pair = closestPair(pairs, path, from);
  if (pair ? pair[to] === '' : !rootIdentity) return undefined;
  const image = pair ? replacePathPrefix(path, pair[from], pair[to]) : path;
  return closestPair(pairs, image, to)?.[to] === pair?.[to] ? image : undefined;
}

function closestPair(pairs: readonly PathPair[], path: string, side: Side): PathPair | undefined {
  let closest: PathPair | undefined;
  for (const pair of pairs) {
    if (pair[side].length > (closest?.[side].length ?? 0) && hasPathPrefix(path, pair[side])) closest = pair;
  }
  return closest;
}

/** The function that applies `inner`, then `outer`. */
export function composeMaps(outer: MapFunction, inner: MapFunction): MapFunction {
  if (outer === IDENTITY_MAP) return inner;
  if (inner === IDENTITY_MAP) return outer;
  const targets = new Map<string, string>();
  for (const [source, target] of inner.pairs)
    targets.set(source, (target && mapToTarget(outer, target)) ?? '');
  for (const [middle, target] of outer.pairs) {
    const source = mapToSource(inner, middle);
    if (source && !targets.has(source)) targets.set(source, target);
  }
  return withoutRedundantPairs({
    pairs: [...targets],
    rootIdentity: outer.rootIdentity && inner.rootIdentity,
    offset: composeOffsets(outer.offset, inner.offset),
  });
}

export function invertMap(map: MapFunction): MapFunction {
  if (map === IDENTITY_MAP) return map;
  const pairs = map.pairs.map(([source, target]): PathPair => [target, source]);
  return { pairs, rootIdentity: map.rootIdentity, offset: invertOffset(map.offset) };
}

export function withRootIdentity(map: MapFunction): MapFunction {
  return map.rootIdentity ? map : withoutRedundantPairs({ ...map, rootIdentity: true });
}

/** The same function, for a target prim that stands at `to` instead of `from`. Both are equally deep. */
export function retargetMap(map: MapFunction, from: string, to: string): MapFunction {
  if (from === to || map.pairs.length === 0) return map;
  const pairs = map.pairs.map(([source, target]): PathPair => [source, retarget(target, from, to)]);
  return { ...map, pairs };
}

function retarget(path: string, from: string, to: string): string {
  if (from === to) return path;
  return hasPathPrefix(path, from)
    ? replacePathPrefix(path, from, to)
    : retarget(path, parentPath(from), parentPath(to));
}

export function samePairs(a: MapFunction, b: MapFunction): boolean {
  const isInB = (pair: PathPair): boolean =>
    b.pairs.some(([source, target]) => source === pair[SOURCE] && target === pair[TARGET]);
  return a.rootIdentity === b.rootIdentity && a.pairs.length === b.pairs.length && a.pairs.every(isInB);
}

function withoutRedundantPairs(map: MapFunction): MapFunction {
  let reduced = map;
  for (const pair of map.pairs) {
    const without = { ...map, pairs: reduced.pairs.filter((other) => other !== pair) };
    if (!pair[SOURCE] || (mapToTarget(without, pair[SOURCE]) ?? '') === pair[TARGET]) reduced = without;
  }
  return reduced;
}
