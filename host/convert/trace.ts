import type { Path } from 'footlight/plugin-api';
import type { LayerEdit } from '../usd/layer/layer.ts';

/** One call of one decorator. */
export interface TraceStep {
  readonly location: Path;
  readonly locationType: string;
  readonly decorator: string;
  readonly isPostProcessor: boolean;
  readonly milliseconds: number;
  /** By prim, such as `def Mesh`, `points` or `(kind)`. */
  readonly writes: Readonly<Record<Path, readonly string[]>>;
}

function describe(edit: LayerEdit): string {
  switch (edit.kind) {
    case 'header':
      return `${edit.specifier} ${edit.typeName}`.trim();
    case 'field':
      return `${edit.value === undefined ? 'removed ' : ''}(${edit.key})`;
    case 'property':
      return `${edit.spec ? '' : 'removed '}${edit.name}`;
    case 'prim':
      if (!edit.spec) return 'removed';
      // An empty `over` only makes room for what follows.
      return edit.spec.specifier === 'over' ? '' : `${edit.spec.specifier} ${edit.spec.typeName}`.trim();
  }
}

/** Edits as `TraceStep.writes`, each once. */
export function describeWrites(edits: readonly LayerEdit[]): TraceStep['writes'] {
  const byPrim = new Map<Path, Set<string>>();
  for (const edit of edits) {
    const what = describe(edit);
    if (what !== '') byPrim.set(edit.path, (byPrim.get(edit.path) ?? new Set<string>()).add(what));
  }
  return Object.fromEntries([...byPrim].map(([path, writes]) => [path, [...writes]]));
}
