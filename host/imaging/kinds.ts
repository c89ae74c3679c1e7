import {
  type FilterEntry,
  isPrimPath,
  type ProducerEntry,
  type Query,
  type RenderDelegateEntry,
  type Renderers,
} from 'footlight/plugin-api';
import * as z from 'zod';
import { hook, type RegistryKind, settingList } from '../../registry/index.ts';
import { AOVS } from './aovs.ts';
import { FEATURES } from './features/table.ts';

const primPath = z.string().refine(isPrimPath, "expected a prim's path, such as /Set/Lamp");

const renderers = z
  .union([z.string(), z.array(z.string())])
  .transform((names) => (typeof names === 'string' ? names.split(',') : names).map((name) => name.trim()));

function rendererMismatch(
  entry: { readonly renderers?: Renderers },
  { renderer }: Query,
): string | undefined {
  const names = [entry.renderers ?? []].flat();
  if (renderer === undefined || entry.renderers === undefined || names.includes(renderer)) return undefined;
  return `it is only for ${names.join(', ') || 'no renderer'}.`;
}

export const FILTERS: RegistryKind<FilterEntry> = {
  name: 'filters',
  noun: 'filter',
  keys: {
    category: z.enum(['hierarchy', 'default', 'renderer', 'highlight']).optional(),
    renderers: renderers.optional(),
    provides: z.array(z.string()).optional(),
    node: primPath.optional(),
    settings: settingList.optional(),
    toggle: z
      .strictObject({
        setting: z.string(),
        shortcut: z.string().optional(),
        selection: z.string().optional(),
      })
      .optional(),
    keepsInstancing: z.boolean().optional(),
    keepsTransforms: z.boolean().optional(),
    shared: z.boolean().optional(),
    primTypes: z.array(z.string()).optional(),
    create: hook,
  },
  groups: { key: 'category', order: ['hierarchy', 'default', 'renderer', 'highlight'], default: 'default' },
  mismatch: rendererMismatch,
};

export const PRODUCERS: RegistryKind<ProducerEntry> = {
  name: 'producers',
  noun: 'producer',
  keys: {
    prefix: primPath.default('/'),
    viewport: z.string().optional(),
    renderers: renderers.optional(),
    node: primPath.optional(),
    settings: settingList.optional(),
    create: hook,
  },
  // A producer for one viewport shows there whatever the renderer.
  mismatch: (entry, query) => (entry.viewport === undefined ? rendererMismatch(entry, query) : undefined),
};

export const RENDER_DELEGATES: RegistryKind<RenderDelegateEntry> = {
  name: 'renderDelegates',
  noun: 'render delegate',
  keys: {
    needs: z.array(z.string()).default([]),
    draws: z.array(z.enum(FEATURES.map(({ name }) => name))).optional(),
    renderContexts: z.array(z.string()).optional(),
    aovs: z.array(z.enum(AOVS)).optional(),
    maxPixels: z.int().positive().optional(),
    unavailable: z.string().optional(),
    isOptIn: z.boolean().optional(),
    prepare: hook.optional(),
    settings: settingList.optional(),
    create: hook,
  },
};
