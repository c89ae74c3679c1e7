import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { InputError } from '../usd/diagnostic.ts';

const PROGRAM_NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'chrome',
  'microsoft-edge',
  'msedge',
];

function usualPlaces(env: NodeJS.ProcessEnv): string[] {
  if (process.platform === 'darwin') {
    return ['/Applications', join(homedir(), 'Applications')].flatMap((folder) =>
      ['Chromium', 'Google Chrome', 'Microsoft Edge'].map(
        (name) => `${folder}/${name}.app/Contents/MacOS/${name}`,
      ),
    );
  }
  if (process.platform !== 'win32') {
    return ['/opt/google/chrome/chrome', '/opt/microsoft/msedge/msedge', '/snap/bin/chromium'];
  }
  const programs = [
    'Chromium/Application/chrome',
    'Google/Chrome/Application/chrome',
    'Microsoft/Edge/Application/msedge',
  ];
  return [env.LOCALAPPDATA, env.PROGRAMFILES, env['PROGRAMFILES(X86)']].flatMap((folder) =>
    folder ? programs.map((program) => join(folder, `${program}.exe`)) : [],
  );
}

export function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function onPath(name: string, env: NodeJS.ProcessEnv): string[] {
  const folders = (env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' && !/\.exe$/i.test(name) ? '.exe' : '';
  return folders.map((folder) => join(folder, name + suffix));
}

export function findProgram(name: string): string | undefined {
  return onPath(name, process.env).find(isProgram);
}

/** The path of Chromium, Chrome or Edge: `FOOTLIGHT_BROWSER`, or the first on `PATH` or where it is installed. */
export function findBrowser(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const chosen = env.FOOTLIGHT_BROWSER;
  if (!chosen)
    return [...PROGRAM_NAMES.flatMap((name) => onPath(name, env)), ...usualPlaces(env)].find(isProgram);
  const found = [chosen, ...onPath(chosen, env)].find(isProgram);
  if (!found) throw new InputError({ message: `FOOTLIGHT_BROWSER is "${chosen}", which is not a program` });
  return found;
}

/** Chromium without its window and services, which starts a sixth of a second sooner. */
const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];

/** The browser for a page that nobody sees. Only a whole browser is trusted with a GPU, unless there is no other. */
export function findHeadlessBrowser(env: NodeJS.ProcessEnv = process.env): string | undefined {
  const shell = HEADLESS_SHELLS.flatMap((name) => onPath(name, env)).find(isProgram);
  return shell && lacksGpu() && !env.FOOTLIGHT_BROWSER ? shell : (findBrowser(env) ?? shell);
}

/** What to tell a user who has no browser. */
export const HOW_TO_GET_A_BROWSER =
  'Install Chromium, Chrome or Edge ("sudo apt-get install chromium" on Debian, ' +
  '"brew install --cask google-chrome" on macOS), or set FOOTLIGHT_BROWSER to the path of its program.';

/** The flags that give a headless browser WebGL 2: on the GPU where there is one, and otherwise in software. */
export function webGlFlags(): string[] {
  return ['--enable-unsafe-swiftshader', ...deviceFlags()];
}

function lacksGpu(): boolean {
  return process.platform === 'linux' && !existsSync('/dev/dri') && !existsSync('/dev/nvidiactl');
}

function deviceFlags(): string[] {
  if (process.platform !== 'linux') return ['--enable-gpu'];
  // Compositing a page through a software GPU costs several times what the browser's own software path does.
  if (lacksGpu()) return ['--use-angle=swiftshader', '--disable-gpu-compositing'];
  // Chromium finds an OpenGL driver only through an X server. Vulkan needs none.
  return process.env.DISPLAY ? ['--enable-gpu'] : ['--enable-gpu', '--use-angle=vulkan'];
}
