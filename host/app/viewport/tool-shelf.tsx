import { Settings2 } from 'lucide-preact';
import type { VNode } from 'preact';
import type { App } from '../shell/app.ts';
import { CommandButton } from '../shell/command-menus.tsx';
import type { Command } from '../shell/feature.ts';
import { useApp } from '../shell/hooks.ts';
import { Spacer, Toolbar } from '../widgets/layout.tsx';
import { type SettingsGroup, SettingsButton } from './settings-button.tsx';

/** The row of tools above the viewports. */
export function ToolShelf(): VNode {
  const app = useApp();
  const commands = app.commands();
  const buttons = (prefix: string): VNode[] =>
    commands
      .filter(({ id, icon, disabled }) => id.startsWith(prefix) && !disabled && (icon || prefix === 'tool.'))
      .map((command) => <ToolButton key={command.id} {...command} />);
  return (
    <Toolbar>
      {buttons('tool.')}
      <SettingsButton label="Tool settings" icon={Settings2} groups={toolSettings(app)} />
      <hr />
      {buttons('select.byModel')}
      {buttons('snap.')}
      <hr />
      {buttons('mode.')}
      <Spacer />
      {buttons('view.layout')}
    </Toolbar>
  );
}

/** A studio's manipulator has no icon, so it shows its name. */
function ToolButton({ id, icon, label, checked }: Command): VNode {
  const app = useApp();
  if (icon) return <CommandButton id={id} />;
  return (
    <button
      type="button"
      class="fl-icon-button fl-text-tool"
      aria-pressed={checked}
      onClick={() => app.run(id)}
    >
      {label}
    </button>
  );
}

function toolSettings(app: App): SettingsGroup[] {
  return (app.topic('manipulators')?.buttons ?? [])
    .filter(({ isActive, settings }) => isActive && settings.length > 0)
    .map((button) => ({
      ...button,
      onChange: (name, value) => app.attempt(app.engine.manipulators.setSetting(button.name, name, value)),
    }));
}
