/** What the browser remembers between visits. Storage may be full or forbidden; the app then just forgets. */

export function readPreference(name: string): unknown {
  try {
    return JSON.parse(localStorage.getItem(`footlight.${name}`) ?? 'null') ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(name: string, value: unknown): void {
  try {
    localStorage.setItem(`footlight.${name}`, JSON.stringify(value));
  } catch {
    // Nothing that matters is lost.
  }
}
