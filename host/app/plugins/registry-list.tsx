import type { EntryInfo, Setting } from 'footlight/plugin-api';
import { ListOrdered, RotateCcw } from 'lucide-preact';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { EntryOverride } from '../../../registry/index.ts';
import type { App } from '../shell/app.ts';
import { useApp, useQuery } from '../shell/hooks.ts';
import { IconButton } from '../widgets/buttons.tsx';
import { Toggle } from '../widgets/choice-fields.tsx';
import { Badge, EmptyState, FieldRow } from '../widgets/layout.tsx';
import { NumberField } from '../widgets/number-field.tsx';
import { SettingsForm } from '../widgets/value-field.tsx';
import { type TreeRow, VirtualTree } from '../widgets/virtual-tree.tsx';
import type { ListProps } from './plugin-list.tsx';

interface Listed {
  readonly entry: EntryInfo;
  /** From 1. A disabled entry has none. */
  readonly position?: number;
}

type Row = TreeRow & { readonly registry: string } & (
    Listed | { readonly entry?: never; readonly count: number }
  );

async function listRegistries({ engine: { registry } }: App): Promise<[string, Listed[]][]> {
  const [names, enabled, disabled] = await Promise.all([
    registry.names(),
    registry.list(),
    registry.listDisabled(),
  ]);
  return names.map((name) => [
    name,
    [
      ...enabled
        .filter((entry) => entry.registry === name)
        .map((entry, index) => ({ entry, position: index + 1 })),
      ...disabled.filter((entry) => entry.registry === name).map((entry) => ({ entry })),
    ],
  ]);
}

function override(app: App, { registry, name }: EntryInfo, change: EntryOverride): void {
  app.attempt(app.engine.plugins.overrideEntry(registry, name, change));
}

/** Each registry's entries in the order in which they run, and why the chosen one stands where it does. */
export function RegistryList({ matches }: ListProps): VNode {
  const app = useApp();
  const registries = useQuery(() => listRegistries(app), [app.topic('plugins')]) ?? [];
  const [closed, setClosed] = useState<readonly string[]>([]);
  const [chosenKey, setChosen] = useState<string>();

  const rows = registries.flatMap(([registry, all]): Row[] => {
    const listed = all.filter(({ entry }) => matches(registry, entry.name, entry.plugin));
    if (listed.length === 0 && !matches(registry)) return [];
    const isOpen = listed.length > 0 ? !closed.includes(registry) : undefined;
    const entries = listed.map((each) => ({ ...each, registry, key: `${registry}/${each.entry.name}` }));
    return [{ key: registry, registry, depth: 0, isOpen, count: listed.length }, ...(isOpen ? entries : [])];
  });
  const cursor = rows.findIndex(({ key }) => key === chosenKey);
  const chosen = rows[cursor]?.entry;
  const toggle = ({ entry, position }: Listed): void =>
    override(app, entry, { enabled: position === undefined });

  return (
    <>
      <VirtualTree
        label="Registries"
        count={rows.length}
        rowAt={(index) => rows[index]}
        cursor={cursor < 0 ? undefined : cursor}
        onSelect={(index) => setChosen(rows[index].key)}
        onToggle={({ key, isOpen }) =>
          setClosed(isOpen ? [...closed, key] : closed.filter((each) => each !== key))
        }
        onLeave={({ registry }) => setChosen(registry)}
        onActivate={(row) => row.entry && toggle(row)}
      >
        {(row) =>
          row.entry ? (
            <>
              <span class="fl-position">{row.position}</span>
              <Toggle
                label={`Enable ${row.entry.name}`}
                value={row.position !== undefined}
                onChange={() => toggle(row)}
              />
              <span class="fl-ellipsis">{row.entry.name}</span>
              {typeof row.entry.category === 'string' && <Badge>{row.entry.category}</Badge>}
              <span class="fl-spacer" />
              <span class="fl-dim fl-ellipsis">{row.entry.plugin}</span>
            </>
          ) : (
            <>
              <h3>{row.registry}</h3>
              <span class="fl-dim">{row.count}</span>
            </>
          )
        }
      </VirtualTree>
      {chosen ? (
        <EntryDetails entry={chosen} />
      ) : (
        <EmptyState icon={ListOrdered} title="What runs when?">
          Choose an entry to see why it stands where it does, and to move it.
        </EmptyState>
      )}
    </>
  );
}

function EntryDetails({ entry }: { readonly entry: EntryInfo }): VNode {
  const app = useApp();
  const state = app.topic('plugins');
  const [explanation] =
    useQuery(() => app.engine.registry.explain(entry.name, entry.registry), [entry]) ?? [];
  const overridden = state?.configuration.entries?.[entry.registry]?.[entry.name] ?? {};
  const tags = Object.entries(entry.tags);
  // A handle's options are for manipulators to set, and not for the configuration.
  const declared = entry.registry === 'decorators' ? entry.options : entry.settings;
  const settings = (declared ?? []) as readonly Setting[];

  return (
    <div class="fl-explanation">
      <h3>{String(entry.label ?? entry.name)}</h3>
      {typeof entry.description === 'string' && <p>{entry.description}</p>}
      <div>
        {(['order', 'priority'] as const).map((key) => (
          <FieldRow key={key} label={key}>
            <NumberField
              label={key}
              value={entry[key]}
              step={1}
              onChange={(value, isFinal) => isFinal && override(app, entry, { [key]: value })}
            />
            <IconButton
              icon={RotateCcw}
              label={`Reset ${key}`}
              disabled={overridden[key] === undefined}
              onClick={() => override(app, entry, { [key]: undefined })}
            />
          </FieldRow>
        ))}
        <SettingsForm
          settings={settings}
          values={overridden.settings ?? {}}
          onChange={(name, value) =>
            override(app, entry, { settings: { ...overridden.settings, [name]: value } })
          }
        />
      </div>
      <ul>
        {explanation?.reasons.map((reason) => (
          <li key={reason}>{reason}</li>
        ))}
      </ul>
      {tags.length > 0 && <p class="fl-dim">Tags: {tags.map((tag) => tag.join('=')).join(', ')}</p>}
    </div>
  );
}
