// Bundles the product into dist/. Libraries are bundled too, so that a command starts quickly.
import { rm } from 'node:fs/promises';
import { build } from 'esbuild';

const common = { bundle: true, format: 'esm', target: 'es2023', logLevel: 'warning' };

await rm('dist', { recursive: true, force: true });
await build({
  ...common,
  platform: 'node',
  outdir: 'dist/node',
  entryPoints: { footlight: 'host/node/main.ts', 'plugin-api': 'plugin-api/index.ts' },
  splitting: true,
  external: ['esbuild'],
  // Bundled CommonJS libraries require Node's own modules.
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module'; const require = createBundleRequire(import.meta.url);",
  },
});
