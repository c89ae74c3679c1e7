import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** What a popover opens from: an element, or a point of the window such as a `MouseEvent`. */
export type Anchor = Element | { readonly clientX: number; readonly clientY: number };

interface PopoverProps {
  readonly anchor: Anchor;
  readonly side?: 'below' | 'beside';
  /** Called on Escape, and on a press outside it and its anchor. */
  readonly onClose: () => void;
  readonly children: ComponentChildren;
}

const MARGIN = 4;

/** Floats above all panels, inside the window. When it closes, the focus returns to where it was. */
export function Popover({ anchor, side = 'below', onClose, children }: PopoverProps): VNode {
  const ref = useRef<HTMLDivElement>(null);
  const close = useRef(onClose);
  close.current = onClose;

  useLayoutEffect(() => {
    const element = ref.current as HTMLDivElement;
    const opener = document.activeElement;
    element.showPopover();
    place(element, anchor, side);
    (element.querySelector<HTMLElement>('[data-autofocus]') ?? element).focus();

    const resizes = new ResizeObserver(() => place(element, anchor, side));
    resizes.observe(element);
    const onPress = (event: Event): void => {
      const path = event.composedPath();
      if (!path.includes(element) && !(anchor instanceof Element && path.includes(anchor))) close.current();
    };
    // The focus falls to the body when the control that had it goes, or is disabled.
    const onStrayKey = ({ key, target }: KeyboardEvent): void => {
      if (key === 'Escape' && target === document.body) close.current();
    };
    document.addEventListener('pointerdown', onPress, true);
    document.addEventListener('keydown', onStrayKey);
    return () => {
      resizes.disconnect();
      document.removeEventListener('pointerdown', onPress, true);
      document.removeEventListener('keydown', onStrayKey);
      if (opener instanceof HTMLElement && element.contains(document.activeElement)) opener.focus();
    };
  }, [anchor, side]);

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.defaultPrevented) return;
    event.preventDefault();
    onClose();
  }

  return (
    <div ref={ref} class="fl-popover" popover="manual" tabIndex={-1} onKeyDown={onKeyDown}>
      {children}
    </div>
  );
}

/** On the wanted side of the anchor, or on the opposite one where there is no room. */
function place(element: HTMLElement, anchor: Anchor, side: 'below' | 'beside'): void {
  const from =
    anchor instanceof Element ? anchor.getBoundingClientRect() : new DOMRect(anchor.clientX, anchor.clientY);
  const { offsetWidth: width, offsetHeight: height } = element;
  const fit = (wanted: number, otherwise: number, size: number, room: number): string =>
    `${Math.max(MARGIN, Math.min(wanted + size <= room ? wanted : otherwise, room - size - MARGIN))}px`;
  const isBelow = side === 'below';
  element.style.left = isBelow
    ? fit(from.left, from.right - width, width, innerWidth)
    : fit(from.right, from.left - width, width, innerWidth);
  element.style.top = isBelow
    ? fit(from.bottom + 2, from.top - height - 2, height, innerHeight)
    : fit(from.top - MARGIN, innerHeight, height, innerHeight);
}
