/** For a plugin with no tsconfig, and what `plugin new` writes. */
export const COMPILER_OPTIONS = {
  target: 'ES2023',
  module: 'ESNext',
  moduleResolution: 'bundler',
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  types: [],
  strict: true,
  skipLibCheck: true,
  noEmit: true,
};
