import type { CommandModeEntry, HelperEntry } from 'footlight/plugin-api';
import * as z from 'zod';
import { hook, type RegistryKind } from '../../registry/index.ts';

export const COMMAND_MODES: RegistryKind<CommandModeEntry> = {
  name: 'commandModes',
  noun: 'command mode',
  keys: {
    class: z.string().min(1),
    icon: z.string().optional(),
    shortcut: z.string().optional(),
    points: z.int().positive().optional(),
    clicks: z.enum(['click-drag-click', 'click-move-click', 'click-down']).optional(),
    foreground: z.enum(['selected', 'animated']).optional(),
    create: hook,
  },
};

export const HELPERS: RegistryKind<HelperEntry> = {
  name: 'helpers',
  noun: 'helper',
  keys: {
    extends: z.string().optional(),
    types: z.array(z.string()).optional(),
    appliesTo: hook.optional(),
    gizmos: hook.optional(),
    bounds: hook.optional(),
    snapPoints: hook.optional(),
    variesWithTime: hook.optional(),
    normalAlign: hook.optional(),
    hitTest: hook.optional(),
    clone: hook.optional(),
  },
};
