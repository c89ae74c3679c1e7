import { type FSWatcher, watch } from 'node:fs';
import { stat } from 'node:fs/promises';
import { posix } from 'node:path';

/** Programs save in several steps, so a change is reported once its folder has been quiet for this long. */
const QUIET_MS = 150;

/** Notices when another program changes a file that the page has read. */
export interface FileWatch {
  /** Takes the file's present state as the one that the page knows. */
  remember(path: string): Promise<void>;
  close(): void;
}

function stampOf(path: string): Promise<string> {
  return stat(path).then(
    ({ mtimeMs, size }) => `${mtimeMs} ${size}`,
    () => 'missing',
  );
}

/** Watches folders rather than files: a set has far fewer, and a save by renaming would end a file's watch. */
export function createFileWatch(changed: (paths: string[]) => void): FileWatch {
  const stamps = new Map<string, string>();
  const watchers = new Map<string, FSWatcher | undefined>();
  const suspects = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  async function compare(): Promise<void> {
    const found: string[] = [];
    for (const path of [...suspects]) {
      suspects.delete(path);
      const stamp = await stampOf(path);
      if (stamp !== stamps.get(path)) found.push(path);
      stamps.set(path, stamp);
    }
    if (found.length > 0) changed(found);
  }

  function suspect(path: string): void {
    if (!stamps.has(path)) return;
    suspects.add(path);
    clearTimeout(timer);
    timer = setTimeout(() => void compare(), QUIET_MS);
  }

  function watchFolder(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, (_event, name) => suspect(posix.join(folder, name ?? ''))).on('error', () =>
        watchers.delete(folder),
      );
    } catch {
      // Some network disks cannot be watched, and the system limits watches. The scene opens all the same.
      return undefined;
    }
  }

  return {
    async remember(path) {
      stamps.set(path, await stampOf(path));
      const folder = posix.dirname(path);
      if (!watchers.get(folder)) watchers.set(folder, watchFolder(folder));
    },
    close() {
      clearTimeout(timer);
      for (const watcher of watchers.values()) watcher?.close();
    },
  };
}
