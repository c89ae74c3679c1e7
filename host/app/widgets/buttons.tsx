import type { LucideIcon } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';

interface ButtonProps {
  readonly icon?: LucideIcon;
  /** The one that Enter presses in a dialog, or the next step in an empty state. */
  readonly primary?: boolean;
  readonly disabled?: boolean;
  readonly title?: string;
  readonly onClick?: (event: MouseEvent) => void;
  readonly children: ComponentChildren;
}

export function Button({ icon: Icon, primary, children, ...rest }: ButtonProps): VNode {
  return (
    <button
      type={rest.onClick ? 'button' : 'submit'}
      class="fl-button"
      data-primary={primary || undefined}
      {...rest}
    >
      {Icon && <Icon />}
      {children}
    </button>
  );
}

interface IconButtonProps {
  readonly icon: LucideIcon;
  /** Its tooltip, and its name for a screen reader. */
  readonly label: string;
  readonly shortcut?: string;
  /** Makes it a toggle. */
  readonly pressed?: boolean;
  readonly disabled?: boolean;
  /** -1 in a row of a tree, where the keyboard reaches the same action through the row's menu. */
  readonly tabIndex?: number;
  readonly onClick: (event: MouseEvent) => void;
}

export function IconButton({ icon: Icon, label, shortcut, pressed, ...rest }: IconButtonProps): VNode {
  const title = shortcut ? `${label} (${shortcut})` : label;
  return (
    <button
      type="button"
      class="fl-icon-button"
      aria-label={label}
      aria-pressed={pressed}
      title={title}
      {...rest}
    >
      <Icon />
    </button>
  );
}
