import { signal } from '@preact/signals';

export type PaneCount = 1 | 2 | 4;

/** Each pane is named after the camera that it starts with. */
const PANES = ['persp', 'top', 'front', 'right'];

/** Which panes show. */
export class Layout {
  readonly panes = signal<readonly string[]>([PANES[0]]);
  /** The pane that the user last worked in. It stays, whatever the layout. */
  current = PANES[0];

  show(count: PaneCount): void {
    const kept = [this.current, ...PANES.filter((pane) => pane !== this.current)].slice(0, count);
    this.panes.value = PANES.filter((pane) => kept.includes(pane));
  }
}
