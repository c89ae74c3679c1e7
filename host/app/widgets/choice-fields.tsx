import type { VNode } from 'preact';
import type { FieldProps } from './field.ts';

export function Toggle({ label, value, disabled, onChange }: FieldProps<boolean>): VNode {
  return (
    <input
      class="fl-toggle"
      type="checkbox"
      aria-label={label}
      checked={value}
      disabled={disabled}
      onChange={(event) => onChange?.(event.currentTarget.checked, true)}
    />
  );
}

type Choice = string | { readonly value: string; readonly label: string };

/** A value that is not among the options is still shown. */
export function EnumField(props: FieldProps<string> & { readonly options: readonly Choice[] }): VNode {
  const { label, value, disabled, onChange } = props;
  const options = props.options.map((each) =>
    typeof each === 'string' ? { value: each, label: each } : each,
  );
  if (!options.some((option) => option.value === value)) options.unshift({ value, label: value });
  return (
    <select
      class="fl-input"
      aria-label={label}
      value={value}
      disabled={disabled}
      onChange={(event) => onChange?.(event.currentTarget.value, true)}
    >
      {options.map((option) => (
        <option key={option.value} value={option.value}>
          {option.label}
        </option>
      ))}
    </select>
  );
}
