interface DragHandlers {
  move(event: PointerEvent): void;
  end(event: PointerEvent): void;
  /** On Escape, or when the browser takes the pointer away. */
  cancel?(): void;
}

/** Follows the pointer that went down on `currentTarget` until it is let go, wherever it goes. */
export function followDrag(down: PointerEvent, { move, end, cancel }: DragHandlers): void {
  const element = down.currentTarget as HTMLElement;
  const listening = new AbortController();
  const { signal } = listening;
  element.setPointerCapture(down.pointerId);

  function onUp(event: PointerEvent): void {
    listening.abort();
    end(event);
  }

  function onCancel(event: Event): void {
    event.preventDefault();
    listening.abort();
    cancel?.();
  }

  // On the document, so that the drag still ends if the element is taken away.
  document.addEventListener('pointermove', move, { signal });
  document.addEventListener('pointerup', onUp, { signal });
  document.addEventListener('pointercancel', onCancel, { signal });
  document.addEventListener('keydown', (event) => event.key === 'Escape' && onCancel(event), {
    signal,
    capture: true,
  });
}

/** Where the pointer is over an element, from 0 to 1 across and down. */
export function fractionOver(element: Element, { clientX, clientY }: MouseEvent): [number, number] {
  const { left, top, width, height } = element.getBoundingClientRect();
  const clamp = (value: number): number => Math.min(Math.max(value, 0), 1);
  return [clamp((clientX - left) / width), clamp((clientY - top) / height)];
}
