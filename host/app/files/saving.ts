import { zipSync } from 'fflate';
import { fileExtension, fileName, folderOf } from '../../usd/assets/asset-paths.ts';
import type { App } from '../shell/app.ts';
import { ask } from '../shell/questions.tsx';
import { isBrowserFile } from './browser-files.ts';
import { download } from './download.ts';
import { chooseFile } from './file-dialog.tsx';

/** Whether the open scene is on the server's disk. If not, saving gives a download. */
export function isOnDisk(app: App): boolean {
  const scene = app.topic('document')?.scene;
  return app.connection.server !== undefined && scene !== undefined && !isBrowserFile(scene);
}

/** False when the user cancels. */
export async function save(app: App): Promise<boolean> {
  if (!isOnDisk(app)) return saveToDownloads(app);
  return app.topic('document')?.hasOwnFile ? saveTo(app) : saveAs(app);
}

export async function saveAs(app: App): Promise<boolean> {
  const [state, session] = [app.topic('document'), await app.connection.server?.call('session')];
  if (!state || !session) return false;
  // The demo lies in the installed package, which is no place for anybody's work.
  const start =
    state.file === session.demo ? `${session.folder}/${fileName(state.saveFile)}` : state.saveFile;
  const extensions = ['usda', 'usdc', 'usd'];
  const file = await chooseFile(app, {
    title: 'Save your edits as a layer over the scene',
    action: 'Save',
    start,
    extensions,
  });
  return file !== undefined && saveTo(app, fileExtension(file) === '' ? `${file}.usda` : file);
}

async function saveTo(app: App, target?: string): Promise<boolean> {
  const isOwn = target === undefined || target === app.topic('document')?.file;
  const { file, conflicts } = await app.engine.document.save(target);
  if (conflicts.length > 0) {
    const answer = await ask(app, {
      title: isOwn ? 'Changed on disk' : 'Replace the file?',
      message: `${isOwn ? 'Somebody else has changed this since you opened or saved it' : 'This exists already'}:\n${conflicts.join('\n')}`,
      answers: ['Replace', 'Save As…'],
    });
    if (answer !== 'Replace') return answer !== undefined && saveAs(app);
    await app.engine.document.save(target, { overwrite: true });
  }
  app.toasts.show({ message: `Saved ${file}` });
  return true;
}

/** Saves in the page, and gives the files by their paths from the folder of the root layer, which comes first. */
export async function saveInBrowser(app: App): Promise<Map<string, Uint8Array>> {
  const { file } = await app.engine.document.save(undefined, { overwrite: true });
  const stem = file.replace(/\.usda$/i, '');
  const saved = [...app.connection.browserFiles.saved];
  const set = [
    ...saved.filter(([path]) => path === file),
    ...saved.filter(([path]) => path.startsWith(`${stem}.layers/`)),
  ];
  return new Map(set.map(([path, bytes]) => [path.slice(folderOf(file).length), bytes]));
}

async function saveToDownloads(app: App): Promise<boolean> {
  const files = await saveInBrowser(app);
  const [root] = files.keys();
  download(`${root}.zip`, zipSync(Object.fromEntries(files)));
  app.toasts.show({ message: `Downloaded ${root}.zip. Unpack it beside the scene.` });
  return true;
}
