import type { SettingValue } from 'footlight/plugin-api';
import type { VNode } from 'preact';
import type { ToolbarButton } from '../../viewport/manipulation/toolbar.ts';
import { CommandButton } from '../shell/command-menus.tsx';
import type { Command } from '../shell/feature.ts';
import { useApp } from '../shell/hooks.ts';
import { Spacer, Toolbar } from '../widgets/layout.tsx';
import { ValueField } from '../widgets/value-field.tsx';

/** The manipulators that are on offer and the layouts, in a column beside the viewports. */
export function Toolbox(): VNode {
  const commands = useApp().commands();
  function buttons(prefix: string): VNode[] {
    const offered = commands.filter(({ id, disabled }) => id.startsWith(prefix) && !disabled);
    return [...new Set(offered.map(({ group }) => group))].map((group) => (
      <div key={group} role="group">
        {offered
          .filter((command) => command.group === group)
          .map((command) => (
            <ToolButton key={command.id} {...command} />
          ))}
      </div>
    ));
  }
  return (
    <div class="fl-toolbox" role="toolbar" aria-label="Tools" aria-orientation="vertical">
      {buttons('tool.')}
      <Spacer />
      {buttons('view.layout')}
    </div>
  );
}

/** The row above the viewports: what can be created, snapping, and the settings of the manipulators. */
export function ToolShelf(): VNode {
  const app = useApp();
  const commands = app.commands();
  const buttons = (prefix: string): VNode[] =>
    commands.filter(({ id }) => id.startsWith(prefix)).map(({ id }) => <CommandButton key={id} id={id} />);
  const inUse = app
    .topic('manipulators')
    ?.buttons.filter(({ isActive, isAvailable }) => isActive && isAvailable);
  return (
    <div class="fl-tool-shelf">
      <Toolbar>
        {buttons('mode.')}
        <hr />
        {buttons('select.byModel')}
        {buttons('snap.')}
        {inUse?.map((button) => (
          <ToolSettings key={button.name} {...button} />
        ))}
      </Toolbar>
    </div>
  );
}

/** A studio's manipulator has no icon, so it shows the start of its name. */
function ToolButton({ id, icon, label, shortcut, checked }: Command): VNode {
  const app = useApp();
  if (icon) return <CommandButton id={id} />;
  return (
    <button
      type="button"
      class="fl-icon-button"
      aria-label={label}
      aria-pressed={checked}
      title={shortcut ? `${label} (${String(shortcut)})` : label}
      onClick={() => app.run(id)}
    >
      {[...label].slice(0, 2)}
    </button>
  );
}

function ToolSettings({ name: tool, settings, values }: ToolbarButton): VNode {
  const app = useApp();
  const set = (name: string, value: SettingValue): void => {
    app.attempt(app.engine.manipulators.setSetting(tool, name, value));
    // A menu that kept the focus would take W, E and R for itself.
    if (document.activeElement instanceof HTMLSelectElement) document.activeElement.blur();
  };
  return (
    <>
      {settings.map(({ name, label = name, description, hints }) => (
        <span key={name} class="fl-tool-setting" title={description}>
          <span class="fl-dim">{label}</span>
          <ValueField
            label={label}
            value={values[name]}
            hints={hints}
            onChange={(value) => set(name, value)}
          />
        </span>
      ))}
    </>
  );
}
