// Bundles the product into dist/. Libraries are bundled too, so that a command starts quickly.
import { cp, readFile, rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { kernels } from './kernel-imports.js';

await rm('dist', { recursive: true, force: true });

/** A library's script as text, as vitest too gives it for `?raw`. */
const rawImports = {
  name: 'raw-imports',
  setup: (bundler) =>
    bundler.onLoad({ filter: /\.js$/ }, async ({ path, suffix }) =>
      suffix === '?raw' ? { contents: await readFile(path), loader: 'text' } : undefined,
    ),
};

/** The Worker fetches the decoders of compressed models only when it needs them. */
const codecsApart = {
  name: 'codecs-apart',
  setup: (bundler) =>
    bundler.onResolve({ filter: /codecs\/decompress\.ts$/ }, ({ kind }) =>
      kind === 'dynamic-import' ? { path: './codecs.js', external: true } : undefined,
    ),
};

const common = {
  bundle: true,
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
  // Less to parse at each start. Names stay, for stack traces and profiles.
  minifyWhitespace: true,
  lineLimit: 200,
  loader: { '.usda': 'text', '.glsl': 'text', '.py': 'text', '.wasm': 'binary' },
  plugins: [kernels, rawImports],
  // Their builds for Node are CommonJS, from which nothing unused can be left out.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js', rxjs: './node_modules/rxjs/dist/esm/index.js' },
};

await build({
  ...common,
  platform: 'node',
  outdir: 'dist/node',
  entryPoints: {
    footlight: 'host/node/main.ts',
    'plugin-api': 'plugin-api/index.ts',
    'plugin-api-bridge': 'plugin-api/toolkit/bridge/index.ts',
    embedding: 'host/node/embedding/index.ts',
    testing: 'host/node/testing/index.ts',
    'image-thread': 'host/node/engine/image-thread.ts',
  },
  splitting: true,
  external: ['esbuild', 'typescript'],
  // Bundled CommonJS libraries require Node's own modules.
  banner: {
    js: "import { createRequire as createBundleRequire } from 'node:module'; const require = createBundleRequire(import.meta.url);",
  },
});

// The engine is one script, so that its compiled code can be cached.
await build({
  ...common,
  platform: 'node',
  format: 'cjs',
  outdir: 'dist/node',
  outExtension: { '.js': '.cjs' },
  entryPoints: {
    engine: 'host/node/engine/serve-process.ts',
    'engine-main': 'host/node/engine/main.ts',
    'compute-thread': 'host/node/engine/compute-thread.ts',
    'engine-sampler': 'host/node/engine/sampler.ts',
  },
});

const web = { ...common, outdir: 'dist/web', loader: { ...common.loader, '.woff2': 'dataurl' } };

// The shading graph editor is fetched when it first opens. Its library is React's, and runs on Preact.
await build({
  ...web,
  entryPoints: { app: 'host/app/main.ts', footlight: 'host/app/embedding/index.ts' },
  splitting: true,
  alias: { ...common.alias, react: 'preact/compat', 'react-dom': 'preact/compat' },
});

await build({
  ...web,
  // The glTF library names these in a class that is never used, and so left out.
  external: ['node:fs', 'node:path'],
  // A name that ends in `-worker` is served with leave to evaluate code, which the sandbox needs.
  entryPoints: {
    render: 'host/app/render/main.ts',
    'engine-worker': 'host/app/worker.ts',
    'bare-engine-worker': 'host/app/engine-worker.ts',
    'compute-worker': 'host/app/compute-worker.ts',
    codecs: 'host/convert/codecs/decompress.ts',
  },
  plugins: [...common.plugins, codecsApart],
});
await cp('host/app/public', 'dist/web', { recursive: true });
await cp('plugin-api/text-imports.d.ts', 'dist/types/plugin-api/text-imports.d.ts');
