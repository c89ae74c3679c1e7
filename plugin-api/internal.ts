/** What the host shares with the plugin API but does not promise to plugins. */
export { fastWrites } from './fast-writes.ts';
export * from './paths.ts';
