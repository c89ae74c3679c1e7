import { parentPath, type Path, type PointerInput, type Viewport } from 'footlight/plugin-api';
import { Subject } from 'rxjs';
import type { Selection } from '../../editing/selection/selection.ts';
import { hitGizmos } from '../gizmos/hit-test.ts';
import type { GizmoGroup } from '../gizmos/project.ts';
import type { Tool } from '../tool.ts';
import type { ShownHelper } from './queries.ts';

/** Shows the helpers and their tool tips. It takes no input: they are picked like any other prim. */
export class HelperTool implements Tool {
  readonly changes = new Subject<void>();
  toolTip: string | undefined;

  constructor(
    private readonly helpersIn: (viewport: Viewport) => ShownHelper[],
    private readonly selection: Selection,
  ) {}

  gizmos(viewport: Viewport): GizmoGroup[] {
    const isSelected = (path: Path): boolean =>
      this.selection.has(path) || (path !== '/' && isSelected(parentPath(path)));
    return this.helpersIn(viewport).map((shown) => ({ ...shown, selected: isSelected(shown.path) }));
  }

  pointer({ type, button, position }: PointerInput, viewport: Viewport): boolean {
    const withTips = (shown: ShownHelper): GizmoGroup => ({
      ...shown,
      gizmos: shown.gizmos.filter((gizmo) => gizmo.toolTip),
    });
    const hits =
      type === 'move' && !button
        ? hitGizmos(viewport.view, this.helpersIn(viewport).map(withTips), position)
        : [];
    const toolTip = hits[0]?.gizmo.toolTip;
    if (toolTip !== this.toolTip) {
      this.toolTip = toolTip;
      this.changes.next();
    }
    return false;
  }

  cancel(): boolean {
    return false;
  }
}
