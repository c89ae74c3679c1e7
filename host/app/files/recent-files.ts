import { readPreference, writePreference } from '../shell/preferences.ts';

const MOST_RECENT_FILES = 10;

/** The latest first. */
export function recentFiles(): string[] {
  const stored = readPreference('recentFiles');
  return Array.isArray(stored) ? stored.filter((file) => typeof file === 'string') : [];
}

export function rememberFile(file: string): void {
  const others = recentFiles().filter((each) => each !== file);
  writePreference('recentFiles', [file, ...others].slice(0, MOST_RECENT_FILES));
}
