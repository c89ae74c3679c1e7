import {
  type Gizmo,
  type Modifiers,
  parentPath,
  type Path,
  type PointerInput,
  type StageView,
  type Vec2,
  type Viewport,
} from 'footlight/plugin-api';
import { Subject } from 'rxjs';
import type { Selection } from '../../editing/selection/selection.ts';
import type { GizmoGroup } from '../gizmos/project.ts';
import type { Tool } from '../tool.ts';

/** What a click selects: the prim that is drawn there, or the model that holds it. */
export type SelectionMode = 'prim' | 'model';

/** A press that moves less than this, in pixels, is a click. */
const CLICK_SLOP = 4;
/** The kinds that are not an asset in their own right. A studio's own kinds are taken to be. */
const NOT_ASSETS: unknown[] = [undefined, '', 'subcomponent', 'group', 'assembly'];

/** Click and marquee selection. Shift toggles, Ctrl removes, and both together add. */
export class SelectTool implements Tool {
  readonly changes = new Subject<void>();
  mode: SelectionMode = 'prim';
  #drag: { readonly viewport: Viewport; readonly from: Vec2; to?: Vec2 } | undefined;

  constructor(
    private readonly selection: Selection,
    private readonly stage: StageView,
  ) {}

  gizmos(viewport: Viewport): GizmoGroup[] {
    if (!this.#drag?.to || this.#drag.viewport !== viewport) return [];
    const { from, to } = this.#drag;
    const { view } = viewport;
    const corners: Vec2[] = [from, [to[0], from[1]], to, [from[0], to[1]], from];
    const points = corners.map((corner) => view.screenToView(corner, view.focalDistance));
    const gizmos: Gizmo[] = [
      { type: 'mesh', points, faces: [[0, 1, 2, 3]], shaded: false, color: [1, 1, 1], opacity: 0.06 },
      { type: 'lines', lines: [points], dashed: true, color: [1, 1, 1], opacity: 0.8 },
    ];
    return [{ gizmos, xform: view.cameraToWorld }];
  }

  pointer(event: PointerInput, viewport: Viewport): boolean {
    const { type, button, position } = event;
    if (type === 'down' && button === 'left') this.#drag = { viewport, from: position };
    const drag = this.#drag;
    if (!drag) return false;
    const { from } = drag;
    if (drag.to || Math.hypot(position[0] - from[0], position[1] - from[1]) > CLICK_SLOP) {
      drag.to = position;
      this.changes.next();
    }
    if (type !== 'up') return true;
    this.#drag = undefined;
    const hit = drag.to ? undefined : viewport.pick(from);
    this.#select(
      drag.to ? viewport.pickRectangle(from, drag.to) : hit ? [hit.instances[0]?.instancer ?? hit.path] : [],
      event,
    );
    return true;
  }

  cancel(): boolean {
    const wasDragging = this.#drag !== undefined;
    this.#drag = undefined;
    this.changes.next();
    return wasDragging;
  }

  #select(picked: readonly Path[], { shift, ctrl }: Modifiers): void {
    const editable = picked.map((path) => this.#outsideInstances(path));
    const paths = [
      ...new Set(this.mode === 'model' ? editable.map((path) => this.#modelOf(path) ?? path) : editable),
    ];
    if (shift && ctrl) this.selection.add(paths);
    else if (shift) this.selection.toggle(paths);
    else if (ctrl) this.selection.remove(paths);
    else this.selection.set(paths);
  }

  /** Nothing inside an instance can be edited, so a click there means the instance. */
  #outsideInstances(path: Path): Path {
    return this.stage.prim(path)?.isInstanceProxy ? this.#outsideInstances(parentPath(path)) : path;
  }

  #modelOf(path: Path): Path | undefined {
    if (path === '/') return undefined;
    return NOT_ASSETS.includes(this.stage.prim(path)?.metadata('kind'))
      ? this.#modelOf(parentPath(path))
      : path;
  }
}
