import { hasPathPrefix, isPrimPath, parentPath, replacePathPrefix } from 'footlight/plugin-api';
import type { Diagnostic } from '../diagnostic.ts';
import { field, type Relocate } from '../layer/fields.ts';
import type { Layer } from '../layer/layer.ts';
import { NO_OFFSET } from './layer-offset.ts';
import { IDENTITY_MAP, type MapFunction, type PathPair } from './map-function.ts';
import { isRootPrimPath } from './site-path.ts';

/** The valid relocates of a layer stack. */
export interface RelocationTable {
  /** By source. An empty target removes the prim. */
  readonly targets: ReadonlyMap<string, string>;
  /** By target. */
  readonly sources: ReadonlyMap<string, string>;
}

/** Gathers the relocates of some layers, strongest first. Undefined when there are no valid ones. */
export function buildRelocationTable(
  layers: readonly Layer[],
  warn: (warning: Diagnostic) => void,
): RelocationTable | undefined {
  const authored = new Map<string, string>();
  const authors = new Map<string, Layer>();
  const refuse = ([source, target]: Relocate, layer: Layer | undefined, why: string): void =>
    warn({ file: layer?.identifier, message: `cannot relocate <${source}> to <${target}>: ${why}` });

  for (const layer of layers) {
    for (const relocate of field(layer.root, 'layerRelocates') ?? []) {
      const fault = ownFault(relocate);
      if (fault) refuse(relocate, layer, fault);
      if (fault || authored.has(relocate[0])) continue;
      authored.set(...relocate);
      authors.set(relocate[0], layer);
    }
  }

  const arrivals = new Map<string, number>();
  for (const target of authored.values()) if (target) arrivals.set(target, (arrivals.get(target) ?? 0) + 1);
  const valid = [...authored].filter((relocate) => {
    const fault = conflict(relocate, authored, arrivals);
    if (fault) refuse(relocate, authors.get(relocate[0]), fault);
    return !fault;
  });
  if (valid.length === 0) return undefined;
  const moves = valid.filter(([, target]) => target);
  return { targets: new Map(valid), sources: new Map(moves.map(([source, target]) => [target, source])) };
}

function ownFault([source, target]: Relocate): string | undefined {
  if (![source, target || source].every((path) => path !== '/' && isPrimPath(path))) {
    return 'both must be prim paths without variant selections';
  }
  if (isRootPrimPath(source)) return 'a root prim cannot be relocated';
  if (target && (hasPathPrefix(source, target) || hasPathPrefix(target, source))) {
    return 'a prim cannot take the place of itself, an ancestor or a descendant';
  }
  return undefined;
}

function conflict(
  [source, target]: Relocate,
  authored: ReadonlyMap<string, string>,
  arrivals: ReadonlyMap<string, number>,
): string | undefined {
  if (arrivals.has(source)) return 'the source is the target of another relocate';
  if (closestAmong(authored, parentPath(source))) return 'an ancestor of the source is itself relocated';
  if (!target) return undefined;
  if (arrivals.get(target) !== 1) return 'another relocate has the same target';
  return closestAmong(authored, target) && 'the target, or an ancestor of it, is itself relocated';
}

function closestAmong(paths: ReadonlyMap<string, unknown>, path: string): string | undefined {
  if (path === '/') return undefined;
  return paths.has(path) ? path : closestAmong(paths, parentPath(path));
}

/** What the relocates do to the namespace that an arc brings in at `path`. */
export function relocationsBelow(table: RelocationTable, path: string): MapFunction {
  const pairs: PathPair[] = [];
  for (const [target, source] of table.sources) {
    const original = originalPath(table, source);
    if (hasPathPrefix(original, path)) pairs.push([original, target]);
    else if (hasPathPrefix(source, path)) pairs.push([source, target]);
  }
  return pairs.length > 0 ? { pairs, rootIdentity: true, offset: NO_OFFSET } : IDENTITY_MAP;
}

/** Where a source stood before its ancestors were relocated. */
function originalPath({ sources }: RelocationTable, source: string): string {
  const undone = new Set<string>();
  let path = source;
  for (;;) {
    const target = closestAmong(sources, path);
    if (!target || undone.has(target)) return path;
    undone.add(target);
    path = replacePathPrefix(path, target, sources.get(target) ?? target);
  }
}
