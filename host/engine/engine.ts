import 'reflect-metadata';
import type { DependencyContainer } from 'tsyringe';
import { ConversionApi } from './api/conversion.ts';
import { DocumentApi } from './api/document.ts';
import { InspectionApi } from './api/inspection.ts';
import { ManipulatorsApi } from './api/manipulators.ts';
import { MenusApi } from './api/menus.ts';
import { NodesApi } from './api/nodes.ts';
import { ParametersApi } from './api/parameters.ts';
import { PluginCheckApi } from './api/plugin-check.ts';
import { PluginsApi } from './api/plugins.ts';
import { RegistryApi } from './api/registry.ts';
import { SceneBrowserApi } from './api/scene-browser.ts';
import { SelectionApi } from './api/selection.ts';
import { TimelineApi } from './api/timeline.ts';
import { TreeApi } from './api/tree.ts';
import { ViewportsApi } from './api/viewports.ts';
import { Problems } from './problems.ts';
import { createServices } from './services.ts';
import type { EngineOptions, Shell } from './shell.ts';

/** All that a shell can ask of the engine, by area. Arguments and results are plain data. */
export interface Engine {
  readonly document: DocumentApi;
  readonly nodes: NodesApi;
  readonly menus: MenusApi;
  readonly parameters: ParametersApi;
  readonly selection: SelectionApi;
  readonly timeline: TimelineApi;
  readonly tree: TreeApi;
  readonly viewports: ViewportsApi;
  readonly manipulators: ManipulatorsApi;
  readonly conversion: ConversionApi;
  readonly plugins: PluginsApi;
  readonly pluginCheck: PluginCheckApi;
  readonly registry: RegistryApi;
  readonly inspection: InspectionApi;
  readonly sceneBrowser: SceneBrowserApi;
  readonly problems: Pick<Problems, 'list'>;
}

/** Import this only after lockdown. */
export function createEngine(shell: Shell, options: EngineOptions = {}): Engine {
  return engineOf(createServices(shell, options));
}

export function engineOf(services: DependencyContainer): Engine {
  return {
    document: services.resolve(DocumentApi),
    nodes: services.resolve(NodesApi),
    menus: services.resolve(MenusApi),
    parameters: services.resolve(ParametersApi),
    selection: services.resolve(SelectionApi),
    timeline: services.resolve(TimelineApi),
    tree: services.resolve(TreeApi),
    viewports: services.resolve(ViewportsApi),
    manipulators: services.resolve(ManipulatorsApi),
    conversion: services.resolve(ConversionApi),
    plugins: services.resolve(PluginsApi),
    pluginCheck: services.resolve(PluginCheckApi),
    registry: services.resolve(RegistryApi),
    inspection: services.resolve(InspectionApi),
    sceneBrowser: services.resolve(SceneBrowserApi),
    problems: services.resolve(Problems),
  };
}
