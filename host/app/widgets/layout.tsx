/** The pieces from which a panel is laid out. */

import { ChevronRight, type LucideIcon, Search } from 'lucide-preact';
import type { ComponentChildren, Ref, VNode } from 'preact';
import { useState } from 'preact/hooks';

interface Parent {
  readonly children?: ComponentChildren;
}

export function Toolbar({ children }: Parent): VNode {
  return <div class="fl-toolbar">{children}</div>;
}

/** Pushes what follows it to the far end of a toolbar. */
export function Spacer(): VNode {
  return <span class="fl-spacer" />;
}

/** Takes the rest of a panel's height, and scrolls. */
export function ScrollArea({ children }: Parent): VNode {
  return <div class="fl-scroll-area">{children}</div>;
}

interface EmptyStateProps extends Parent {
  readonly icon: LucideIcon;
  readonly title: string;
}

/** What a panel shows when it has nothing to show. Its children say what to do next. */
export function EmptyState({ icon: Icon, title, children }: EmptyStateProps): VNode {
  return (
    <div class="fl-empty">
      <Icon />
      <strong>{title}</strong>
      {children && <div>{children}</div>}
    </div>
  );
}

interface SectionProps extends Parent {
  readonly title: string;
  readonly startsOpen?: boolean;
}

/** A group of fields that folds away. While folded, its children are not mounted. */
export function Section({ title, startsOpen = true, children }: SectionProps): VNode {
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <section class="fl-section">
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        <ChevronRight />
        {title}
      </button>
      {isOpen && <div>{children}</div>}
    </section>
  );
}

interface FieldRowProps extends Parent {
  readonly label: string;
  readonly description?: string;
  /** Stands before the label, such as a mark for where the value comes from. */
  readonly mark?: ComponentChildren;
  readonly onContextMenu?: (event: MouseEvent) => void;
}

export function FieldRow({ label, description, mark, children, onContextMenu }: FieldRowProps): VNode {
  return (
    <div class="fl-field-row" onContextMenu={onContextMenu}>
      <span class="fl-field-label" title={description ?? label}>
        {mark}
        <span class="fl-ellipsis">{label}</span>
      </span>
      <div class="fl-field-value">{children}</div>
    </div>
  );
}

interface TabsProps<Id extends string> {
  readonly tabs: readonly { readonly id: Id; readonly label: string }[];
  readonly current: Id | undefined;
  readonly onChange: (id: Id) => void;
}

export function Tabs<Id extends string>({ tabs, current, onChange }: TabsProps<Id>): VNode {
  return (
    <div class="fl-tabs" role="tablist">
      {tabs.map(({ id, label }) => (
        <button key={id} type="button" role="tab" aria-selected={id === current} onClick={() => onChange(id)}>
          {label}
        </button>
      ))}
    </div>
  );
}

interface SearchFieldProps {
  readonly label: string;
  readonly value: string;
  readonly inputRef?: Ref<HTMLInputElement>;
  readonly onInput: (text: string) => void;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
}

/** Escape clears it. */
export function SearchField({ label, value, inputRef, onInput, onKeyDown }: SearchFieldProps): VNode {
  return (
    <label class="fl-search">
      <Search />
      <input
        ref={inputRef}
        type="search"
        aria-label={label}
        placeholder={label}
        spellcheck={false}
        value={value}
        onInput={(event) => onInput(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
    </label>
  );
}

interface BadgeProps extends Parent {
  readonly tone?: 'accent' | 'good' | 'warning' | 'error';
  readonly title?: string;
}

export function Badge({ tone, title, children }: BadgeProps): VNode {
  return (
    <span class="fl-badge" data-tone={tone} title={title}>
      {children}
    </span>
  );
}
