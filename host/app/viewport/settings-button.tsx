import type { Setting, SettingValue } from 'footlight/plugin-api';
import type { LucideIcon } from 'lucide-preact';
import type { VNode } from 'preact';
import { Section } from '../widgets/layout.tsx';
import { Dropdown } from '../widgets/menu.tsx';
import { Popover } from '../widgets/popover.tsx';
import { SettingsForm } from '../widgets/value-field.tsx';

export interface SettingsGroup {
  readonly name: string;
  readonly label: string;
  readonly settings: readonly Setting[];
  readonly values: Readonly<Record<string, SettingValue>>;
  readonly onChange: (name: string, value: SettingValue) => void;
}

interface SettingsButtonProps {
  readonly label: string;
  readonly icon: LucideIcon;
  readonly groups: readonly SettingsGroup[];
}

/** Opens a sheet with a section for each group. */
export function SettingsButton({ label, icon, groups }: SettingsButtonProps): VNode {
  return (
    <Dropdown label={label} icon={icon}>
      {(anchor, close) => (
        <Popover anchor={anchor} onClose={close}>
          <div class="fl-viewport-settings">
            {groups.length === 0 && <p class="fl-dim">There is nothing to set.</p>}
            {groups.map(({ name, label: title, ...form }) => (
              <Section key={name} title={title}>
                <SettingsForm {...form} />
              </Section>
            ))}
          </div>
        </Popover>
      )}
    </Dropdown>
  );
}
