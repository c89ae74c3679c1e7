import type { LoadProgress } from '../usd/stage/types.ts';
import type { DocumentState } from './api/document.ts';
import type { NodesState } from './api/nodes.ts';
import type { ParametersState } from './api/parameters.ts';
import type { SceneBrowserState } from './api/scene-browser.ts';
import type { ManipulatorsState } from './api/manipulators.ts';
import type { PluginsState } from './api/plugins.ts';
import type { SelectionState } from './api/selection.ts';
import type { TimelineState } from './api/timeline.ts';
import type { TreeState } from './api/tree.ts';
import type { ViewportsState } from './api/viewports.ts';
import type { Problem } from './problems.ts';

/**
 * The state that the engine publishes, by topic. Each message replaces the last, so a shell only keeps the latest.
 * What is too large to publish, such as the tree's rows, is asked for through the API when a revision changes.
 */
export interface Topics {
  document: DocumentState | undefined;
  /** While a file is being opened. */
  loading: (LoadProgress & { readonly file: string }) | undefined;
  nodes: NodesState;
  nodeTree: { readonly revision: number };
  parameters: ParametersState;
  selection: SelectionState;
  timeline: TimelineState;
  tree: TreeState;
  viewports: ViewportsState;
  manipulators: ManipulatorsState;
  sceneBrowser: SceneBrowserState;
  plugins: PluginsState;
  problems: readonly Problem[];
}
