import { X } from 'lucide-preact';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { IconButton } from './buttons.tsx';

interface DialogProps {
  readonly title: string;
  /** A `palette` has no title bar, and closes on a click beside it. */
  readonly size?: 'small' | 'large' | 'sheet' | 'palette';
  readonly buttons?: ComponentChildren;
  /** Enter, or a press on the one button that has no `onClick`. */
  readonly onSubmit?: () => void;
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

/** A modal dialog. Its first text field has the focus, or else its primary button. */
export function Dialog({ title, size = 'small', buttons, onSubmit, onClose, children }: DialogProps): VNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current as HTMLDialogElement;
    dialog.showModal();
    const first = ['[data-autofocus]', 'input', '[data-primary]'].map((each) =>
      dialog.querySelector<HTMLElement>(each),
    );
    first.find(Boolean)?.focus();
    return () => dialog.close();
  }, []);

  const instead = (action?: () => void) => (event: Event) => {
    event.preventDefault();
    action?.();
  };

  return (
    <dialog
      ref={ref}
      class="fl-dialog"
      data-size={size}
      aria-label={title}
      onCancel={instead(onClose)}
      onClick={(event) => size === 'palette' && event.target === event.currentTarget && onClose()}
    >
      <form onSubmit={instead(onSubmit)}>
        {size !== 'palette' && (
          <header>
            <h2>{title}</h2>
            <IconButton icon={X} label="Close" onClick={onClose} />
          </header>
        )}
        <div class="fl-dialog-body">{children}</div>
        {buttons && <footer>{buttons}</footer>}
      </form>
    </dialog>
  );
}
