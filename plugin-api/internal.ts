/** What the host shares with the plugin API but does not promise to plugins. */
export * from './paths.ts';
