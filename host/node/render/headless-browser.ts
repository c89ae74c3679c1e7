import { spawn } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { readlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { InputError } from '../../usd/diagnostic.ts';
import { describeFileError } from '../file-errors.ts';
import { webGlFlags } from '../find-browser.ts';
import { removeTemporaryFolder } from '../storage/temporary-folder.ts';

/** A browser of our own, with a new profile. It ends with this process, however that ends. */
export interface HeadlessBrowser {
  open(url: string): void;
  /** Says why, when the browser or its page stops by itself. */
  readonly stopped: Promise<string>;
  close(): Promise<void>;
}

const UNUSED_FEATURES = [
  'InitialWebUI',
  'MediaRouter',
  'OptimizationHints',
  'PreloadTopChromeWebUI',
  'SpareRendererForSitePerProcess',
  'Translate',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxFullPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
];

const FLAGS = [
  '--headless',
  // The address goes through the pipe, where other users cannot read its token.
  '--remote-debugging-pipe',
  // On Windows, Edge may otherwise start itself again, and lose that pipe.
  '--edge-skip-compat-layer-relaunch',
  '--no-startup-window',
  '--no-first-run',
  '--no-proxy-server',
  '--password-store=basic',
  '--use-mock-keychain',
  '--disable-background-networking',
  '--disable-breakpad',
  '--disable-component-extensions-with-background-pages',
  '--disable-component-update',
  '--disable-default-apps',
  '--disable-extensions',
  '--disable-sync',
  // Nobody sees the window, whose own drawing and pages would more than double the time to start.
  '--disable-gpu-compositing',
  '--disable-gpu-shader-disk-cache',
  `--disable-features=${UNUSED_FEATURES.join()}`,
  // One process less to start.
  '--enable-features=NetworkServiceInProcess2',
  // V8's last tier takes a second core to compile, which pays only for code that a large scene runs again and again.
  // Nearly all that a scene allocates stays alive, so collecting a small heap is wasted time.
  '--js-flags=--invocation-count-for-turbofan=50000 --initial-old-space-size=1024',
  // A long frame in software is no hang.
  '--disable-gpu-watchdog',
  '--disable-background-timer-throttling',
  '--disable-renderer-backgrounding',
];

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** How much of what the browser prints is kept for a message. */
const MOST_CHARACTERS = 600;
/** A socket's path has at most 107 bytes, and a whole browser aborts if its own does not fit beneath `TMPDIR`. */
const LONGEST_TMPDIR = 62;

/** A whole browser keeps a socket in a temporary folder apart from its profile, and leaves that when it is killed. */
async function removeSocketFolder(profile: string): Promise<void> {
  const socket = await readlink(join(profile, 'SingletonSocket')).catch(() => undefined);
  if (socket) await removeTemporaryFolder(dirname(socket));
}

export function launchBrowser(program: string): HeadlessBrowser {
  // A signal may come as soon as there is something to clear away.
  for (const signal of SIGNALS) process.on(signal, interrupt);
  let profile: string;
  try {
    profile = mkdtempSync(join(tmpdir(), 'footlight-'));
  } catch (error) {
    for (const signal of SIGNALS) process.off(signal, interrupt);
    throw new InputError({
      message: `cannot make the browser's profile in ${tmpdir()}: ${describeFileError(error)}`,
    });
  }
  // Chromium refuses to start its sandbox as root.
  const flags = [...FLAGS, ...webGlFlags(), ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
  const hasGroups = process.platform !== 'win32';
  const child = spawn(program, [...flags, `--user-data-dir=${profile}`], {
    detached: hasGroups,
    env: { ...process.env, ...(Buffer.byteLength(tmpdir()) > LONGEST_TMPDIR && { TMPDIR: undefined }) },
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [, , errors, commands, events] = child.stdio as unknown as [null, null, Readable, Writable, Readable];
  let lastId = 0;
  const send = (method: string, params: object): void =>
    void commands.write(`${JSON.stringify({ id: ++lastId, method, params })}\0`);
  // A pipe breaks only when the browser ends, which is reported.
  for (const pipe of [commands, events]) pipe.on('error', () => undefined);

  let printed = '';
  errors.on('data', (text) => (printed = (printed + String(text)).slice(-MOST_CHARACTERS)));
  const ended = new Promise<string>((resolve) => {
    child.on('error', ({ message }) => resolve(`${program} could not be started: ${message}`));
    child.on('exit', (code, signal) =>
      resolve(`${program} stopped (${signal ?? `exit code ${code}`}). ${printed}`.trim()),
    );
  });
  const crashed = new Promise<string>((resolve) => {
    events.on('data', (text) => {
      if (String(text).includes('"Target.targetCrashed"'))
        resolve("the browser's page crashed, most likely for lack of memory");
    });
  });
  send('Target.setDiscoverTargets', { discover: true });

  async function close(): Promise<void> {
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) {
      process.kill(hasGroups ? -child.pid : child.pid, 'SIGKILL');
    }
    await ended;
    for (const pipe of [errors, commands, events]) pipe.destroy();
    await removeSocketFolder(profile);
    await removeTemporaryFolder(profile);
    for (const signal of SIGNALS) process.off(signal, interrupt);
  }
  let interruption: Promise<void> | undefined;
  function interrupt(signal: NodeJS.Signals): void {
    interruption ??= close().finally(() => process.kill(process.pid, signal));
  }

  return {
    open: (url) => send('Target.createTarget', { url }),
    stopped: Promise.race([ended, crashed]),
    // The work fails when a signal takes its browser away. The signal ends the command before that is reported.
    close: () => interruption ?? close(),
  };
}
