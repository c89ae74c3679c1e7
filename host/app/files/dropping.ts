import type { App } from '../shell/app.ts';
import { openBrowserFiles } from './opening.ts';

/** A folder with more than this was hardly meant. */
const MOST_DROPPED_FILES = 20_000;

/** Opens files and folders that are dropped anywhere on the app. */
export function acceptDrops(app: App): void {
  const { root } = app;
  const options = { signal: app.lifetime, capture: true };
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;

  function onOver(event: DragEvent): void {
    if (!hasFiles(event)) return;
    event.preventDefault();
    root.dataset.dropping = '';
  }

  function onDrop(event: DragEvent): void {
    delete root.dataset.dropping;
    if (!hasFiles(event)) return;
    event.preventDefault();
    // The browser takes the items away once this returns.
    const items = [...(event.dataTransfer?.items ?? [])].flatMap(
      (item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? [],
    );
    app.attempt(async () => openBrowserFiles(app, await gather(items, new Map())));
  }

  root.addEventListener('dragover', onOver, options);
  root.addEventListener('dragleave', () => delete root.dataset.dropping, options);
  root.addEventListener('drop', onDrop, options);
}

async function gather(
  items: readonly (FileSystemEntry | File)[],
  files: Map<string, File>,
): Promise<Map<string, File>> {
  for (const item of items.filter(({ name }) => !name.startsWith('.'))) {
    if (files.size >= MOST_DROPPED_FILES)
      throw new Error(`At most ${MOST_DROPPED_FILES} files can be dropped at once.`);
    if (item instanceof File) files.set(item.name, item);
    else if (item.isFile) files.set(item.fullPath.slice(1), await fileOf(item as FileSystemFileEntry));
    else await gather(await entriesOf((item as FileSystemDirectoryEntry).createReader()), files);
  }
  return files;
}

function fileOf(entry: FileSystemFileEntry): Promise<File> {
  return new Promise((resolve, reject) => entry.file(resolve, reject));
}

/** A reader gives a folder's entries a few at a time. */
async function entriesOf(reader: FileSystemDirectoryReader): Promise<FileSystemEntry[]> {
  const some = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
  return some.length === 0 ? [] : [...some, ...(await entriesOf(reader))];
}
