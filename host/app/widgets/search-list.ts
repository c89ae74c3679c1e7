import { useMemo, useState } from 'preact/hooks';

/** A search field, and a cursor in the list of what it finds. */
interface SearchList<T> {
  readonly text: string;
  readonly found: readonly T[];
  /** Undefined when nothing is found. */
  readonly cursor: number | undefined;
  /** The item at the cursor. */
  readonly current: T | undefined;
  search(text: string): void;
  /** Takes the up and down arrows, which wrap around, and Escape. */
  onKeyDown(event: KeyboardEvent): void;
}

/** It searches again when the text or `find` is another. */
export function useSearchList<T>(find: (text: string) => readonly T[], onEscape: () => void): SearchList<T> {
  const [text, setText] = useState('');
  const [cursor, setCursor] = useState(0);
  const found = useMemo(() => find(text), [find, text]);

  function search(typed: string): void {
    setText(typed);
    setCursor(0);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === 'Escape') onEscape();
    else if (step && found.length > 0) setCursor((cursor + step + found.length) % found.length);
    else return;
    event.preventDefault();
  }

  return {
    text,
    found,
    cursor: found.length > 0 ? cursor : undefined,
    current: found.at(cursor),
    search,
    onKeyDown,
  };
}
