import { type Path, parentPath } from 'footlight/plugin-api';
import type { LayerEdit } from '../usd/layer/layer.ts';

/** One call of one decorator. */
export interface TraceStep {
  readonly location: Path;
  readonly locationType: string;
  readonly decorator: string;
  readonly isPostProcessor: boolean;
  readonly milliseconds: number;
  /** Such as `def Mesh`, `points` or `(kind)`. What is on another prim has that prim's path in front. */
  readonly writes: readonly string[];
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
export function describeWrites(edits: readonly LayerEdit[], location: Path): string[] {
  const writes = edits.flatMap((edit) => {
    const what = describe(edit);
    if (what === '') return [];
    if (edit.path === location) return what;
    return `${parentPath(edit.path) === location ? `.${edit.path.slice(location.length)}` : edit.path} ${what}`;
  });
  return [...new Set(writes)];
}
