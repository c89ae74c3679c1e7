import { fileURLToPath } from 'node:url';

/** A path in footlight's own package. This module runs from `dist/node`. */
export function packagePath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
