import type { DecoratorEntry } from './conversion/decorators.ts';
import type { FilterEntry, ProducerEntry } from './entries/filters.ts';
import type { Registry } from './entries/registry.ts';
import type { RenderDelegateEntry } from './entries/render-delegates.ts';
import type { Textures } from './entries/textures.ts';
import type { HandleEntry } from './manipulation/handles.ts';
import type { ManipulatorEntry } from './manipulation/manipulators.ts';

/** The version of this API. A plugin's manifest gives the range of versions that it works with. */
export const API_VERSION = { major: 1, minor: 0, patch: 0 } as const;

/** The extension points. */
export interface Registries {
  readonly renderDelegates: Registry<RenderDelegateEntry>;
  readonly filters: Registry<FilterEntry>;
  readonly producers: Registry<ProducerEntry>;
  readonly manipulators: Registry<ManipulatorEntry>;
  readonly handles: Registry<HandleEntry>;
  readonly decorators: Registry<DecoratorEntry>;
}

/** All that a plugin can reach. */
export interface Host extends Registries {
  /** The name in the plugin's manifest. */
  readonly name: string;
  readonly textures: Textures;
}

/** What a plugin's entry file exports by default. */
export interface Plugin {
  activate(host: Host): void | Promise<void>;
}

/** Makes a plugin. Activation is all or nothing: if `activate` throws, whatever it registered is taken back. */
export function definePlugin(activate: (host: Host) => void | Promise<void>): Plugin {
  return { activate };
}
