import type { ViewportState } from '../../engine/api/viewports.ts';
import type { App } from '../shell/app.ts';
import type { Command } from '../shell/feature.ts';

interface SettingKey {
  readonly label: string;
  readonly shortcut: string;
  /** The default is the viewport's renderer. */
  readonly entry?: string;
  readonly setting: string;
  /** Without one, the setting is switched on and off. */
  readonly value?: string;
}

const KEYS: readonly SettingKey[] = [
  { label: 'Wireframe', shortcut: '4', setting: 'mode', value: 'wireframe' },
  { label: 'Shaded', shortcut: '5', setting: 'mode', value: 'shaded' },
  { label: 'Wireframe on Shaded', shortcut: '6', setting: 'mode', value: 'wireOnShaded' },
  { label: 'Use the Scene’s Lights', shortcut: '7', setting: 'sceneLights' },
  { label: 'Isolate the Selection', shortcut: 'I', entry: 'footlight.isolateSelection', setting: 'enabled' },
];

/** Keys for the settings that artists change all day. They work with any renderer that declares those settings. */
export function shadingCommands({ engine }: App, { id, renderer, settings }: ViewportState): Command[] {
  return KEYS.map(({ label, shortcut, entry = renderer, setting, value }) => {
    const group = settings.find(({ name }) => name === entry);
    const declared = group?.settings.find(({ name }) => name === setting);
    const current = group?.values[setting];
    return {
      id: `view.${setting}.${value ?? 'toggle'}`,
      label,
      menu: 'View',
      group: 'shading',
      shortcut,
      checked: current === (value ?? true),
      disabled: value ? !declared?.hints?.options?.includes(value) : typeof current !== 'boolean',
      run: () => engine.viewports.setSetting(id, entry, setting, value ?? !current),
    };
  });
}
