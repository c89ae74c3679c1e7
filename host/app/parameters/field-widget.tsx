import type { SettingValue } from 'footlight/plugin-api';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { FieldState } from '../../editing/parameters/forms.ts';
import { folderOf, relativePath } from '../../usd/assets/asset-paths.ts';
import { FILE_KINDS } from '../../usd/assets/file-kinds.ts';
import { chooseFile } from '../files/file-dialog.tsx';
import { useApp } from '../shell/hooks.ts';
import { Button } from '../widgets/buttons.tsx';
import { ColorSwatch } from '../widgets/color-field.tsx';
import { ArraySummary, ValueField } from '../widgets/value-field.tsx';
import { PathList } from './path-list.tsx';

interface FieldWidgetProps {
  readonly field: FieldState;
  /** For a cell of a table. */
  readonly isCompact?: boolean;
}

/** The widget for a field that the engine has described. Its changes go to the field's value policy. */
export function FieldWidget({ field, isCompact }: FieldWidgetProps): VNode {
  const app = useApp();
  const { parameters } = app.engine;
  const { address, label, shown } = field;
  const disabled = field.readOnly || field.refusal !== undefined;
  const drag = useRef<{ isBusy?: boolean; latest?: unknown }>({}).current;

  /** Keys come faster than the engine answers, and a vector's second number must not take back its first. */
  const [ahead, setAhead] = useState<{ value: unknown }>();
  async function commit(value: unknown): Promise<void> {
    const sent = { value };
    setAhead(sent);
    await parameters
      .set(address, value)
      .finally(() => setAhead((latest) => (latest === sent ? undefined : latest)));
  }

  /** A pointer moves faster than the engine answers, so the steps that it has overtaken are dropped. */
  async function set(value?: unknown, isFinal = true): Promise<void> {
    drag.latest = isFinal ? undefined : value;
    if (isFinal) return commit(value);
    if (drag.isBusy) return;
    drag.isBusy = true;
    try {
      for (let next = drag.latest; next !== undefined; next = drag.latest) {
        drag.latest = undefined;
        await parameters.set(address, next, false);
      }
    } finally {
      drag.isBusy = false;
    }
  }

  function onCancel(): void {
    drag.latest = undefined;
    app.attempt(parameters.cancel());
  }

  async function pick(widget: string | undefined): Promise<void> {
    const scene = app.topic('document')?.scene ?? '';
    if (widget === 'path') return set(app.topic('selection')?.paths.at(-1) ?? '/');
    const extensions = Object.values(FILE_KINDS).flat();
    const file = await chooseFile(app, {
      title: label,
      action: 'Choose',
      start: folderOf(scene),
      extensions,
    });
    if (file !== undefined) await set(relativePath(file, scene));
  }

  const common = {
    label,
    disabled,
    onCancel,
    onChange: (value: unknown, isFinal: boolean) => app.attempt(set(value, isFinal)),
  };
  switch (shown.kind) {
    case 'button':
      return (
        <Button disabled={disabled} title={field.description} onClick={() => app.attempt(set())}>
          {label}
        </Button>
      );
    case 'summary':
      return <ArraySummary count={shown.count} preview={shown.preview} />;
    case 'paths':
      return <PathList {...common} value={shown.paths} />;
    case 'value': {
      const { hints } = shown;
      const value = (ahead?.value as SettingValue | undefined) ?? shown.value;
      if (isCompact && hints?.widget === 'color' && typeof value === 'object')
        return <ColorSwatch {...common} value={value} />;
      return (
        <ValueField {...common} value={value} hints={hints} onPick={() => app.attempt(pick(hints?.widget))} />
      );
    }
  }
}
