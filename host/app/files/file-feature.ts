import { computed, effect } from '@preact/signals';
import { FolderOpen, Import, Save } from 'lucide-preact';
import { fileName } from '../../usd/assets/asset-paths.ts';
import type { App } from '../shell/app.ts';
import type { Command, Contribution } from '../shell/feature.ts';
import { isBrowserFile } from './browser-files.ts';
import { DocumentTitle } from './document-status.tsx';
import { acceptDrops } from './dropping.ts';
import { chooseAndAddModel, chooseAndOpen, openFile } from './opening.ts';
import { recentFiles, rememberFile } from './recent-files.ts';
import { isOnDisk, save, saveAs } from './saving.ts';

/** The File menu, dropped files, and files that change on the disk. */
export function fileFeature(app: App): Contribution {
  const { server } = app.connection;
  const openedFile = computed(() => app.topic('document')?.file);
  app.onDispose(
    effect(() => {
      if (server && openedFile.value && !isBrowserFile(openedFile.value)) rememberFile(openedFile.value);
    }),
  );
  server?.on('filesChanged', (files) => app.attempt(reload(files)));
  acceptDrops(app);

  async function reload(changed: readonly string[]): Promise<void> {
    const files = await app.engine.document.reload(changed);
    if (files.length === 0) return;
    const more = files.length > 1 ? ` and ${files.length - 1} more` : '';
    app.toasts.show({ message: `${fileName(files[0])}${more} changed on disk.` });
  }

  const menu = 'File';
  const recent = (file: string): Command => ({
    id: `file.recent ${file}`,
    label: file.length > 64 ? `…${file.slice(-63)}` : file,
    menu,
    submenu: 'Open Recent',
    run: () => openFile(app, file),
  });
  return {
    slots: { title: DocumentTitle },
    commands: () => [
      {
        id: 'file.open',
        label: 'Open…',
        menu,
        icon: FolderOpen,
        shortcut: 'Ctrl+O',
        run: () => chooseAndOpen(app),
      },
      ...(server
        ? recentFiles()
            .filter((file) => file !== openedFile.value)
            .map(recent)
        : []),
      {
        id: 'file.addModel',
        label: 'Add Model…',
        menu,
        icon: Import,
        disabled: !openedFile.value,
        run: () => chooseAndAddModel(app),
      },
      {
        id: 'file.save',
        label: 'Save',
        menu,
        group: 'save',
        icon: Save,
        shortcut: 'Ctrl+S',
        disabled: !openedFile.value,
        run: () => save(app),
      },
      {
        id: 'file.saveAs',
        label: 'Save As…',
        menu,
        group: 'save',
        shortcut: 'Ctrl+Shift+S',
        disabled: !isOnDisk(app),
        run: () => saveAs(app),
      },
    ],
  };
}
