import { fileExtension, fileName, folderOf, splitPackagePath } from '../../usd/assets/asset-paths.ts';
import { FILE_KINDS } from '../../usd/assets/file-kinds.ts';
import type { App } from '../shell/app.ts';
import { ask, askForChoice } from '../shell/questions.tsx';
import { isBrowserFile } from './browser-files.ts';
import { chooseFile } from './file-dialog.tsx';
import { save } from './saving.ts';

const SCENE_KINDS: readonly string[] = FILE_KINDS.scene;

/** Asks what to do with unsaved edits, if there are any. False when the user would rather stay. */
async function mayLeave(app: App): Promise<boolean> {
  const state = app.topic('document');
  if (!state?.modified) return true;
  const answer = await ask(app, {
    title: 'Save your edits?',
    message: `${fileName(state.file)} has unsaved edits. If you do not save them, they are offered again when you next open it.`,
    answers: ["Don't Save", 'Save'],
  });
  return answer === 'Save' ? save(app) : answer !== undefined;
}

export async function openFile(app: App, file: string): Promise<void> {
  if (await mayLeave(app)) await app.loader.open(file);
}

/** With a server, from its disk. Without one, through the browser's own picker. */
export async function chooseAndOpen(app: App): Promise<void> {
  const { server } = app.connection;
  if (!server) return pickBrowserFiles(app);
  const { folder, demo } = await server.call('session');
  const current = app.topic('document')?.file;
  const isOwn = current !== undefined && current !== demo && !isBrowserFile(current);
  const start = isOwn ? folderOf(splitPackagePath(current)[0]) : `${folder}/`;
  const file = await chooseFile(app, {
    title: 'Open a scene',
    action: 'Open',
    start,
    extensions: SCENE_KINDS,
  });
  if (file !== undefined) await openFile(app, file);
}

function pickBrowserFiles(app: App): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => {
    const files = [...(input.files ?? [])];
    app.attempt(openBrowserFiles(app, new Map(files.map((file) => [file.name, file]))));
  };
  input.click();
}

/** Opens the scene among files that the user handed over. The others are there for it to refer to. */
export async function openBrowserFiles(app: App, files: ReadonlyMap<string, Blob>): Promise<void> {
  const scenes = [...files.keys()].filter((name) => SCENE_KINDS.includes(fileExtension(name)));
  if (scenes.length === 0) {
    throw new Error(
      'That is not a USD scene. footlight opens .usd, .usda, .usdc and .usdz; "footlight convert" makes those from other models.',
    );
  }
  const depthOf = (name: string): number => name.split('/').length;
  const top = scenes.reduce((least, name) => Math.min(least, depthOf(name)), Infinity);
  const candidates = scenes.filter((name) => depthOf(name) === top).sort();
  const name =
    candidates.length === 1 ? candidates[0] : await askForChoice(app, 'Which is the scene?', candidates);
  if (name === undefined || !(await mayLeave(app))) return;
  const paths = app.connection.browserFiles.add(files);
  await app.loader.open(paths[[...files.keys()].indexOf(name)]);
}
