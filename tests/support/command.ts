import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const FOOTLIGHT = fileURLToPath(new URL('../../dist/node/footlight.js', import.meta.url));

/** Runs the built command, and gives its exit code and output. */
export function footlight(args, options = {}) {
  return new Promise((resolve) => {
    execFile(
      process.execPath,
      [FOOTLIGHT, ...args],
      { maxBuffer: 2 ** 28, ...options },
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}
