import type { Plugin } from 'footlight/plugin-api';
import type { Manifest } from './manifest.ts';

/** Why a plugin does not run. */
export interface Failure {
  readonly message: string;
  /** From the plugin's folder. */
  readonly file?: string;
  readonly line?: number;
}

/** A plugin's source as one script, with its guards in place. */
export interface Bundle {
  readonly code: string;
  /** Source maps as JSON, each of which leads one step further back from `code`. */
  readonly maps: readonly string[];
}

interface Described {
  readonly manifest: Manifest;
  /** Changes whenever the plugin does. */
  readonly hash: string;
  readonly folder?: string;
}

/** A third-party plugin as it was found. It is plain data, so a shell can send it to an engine. */
export type PluginPackage = Described & ({ readonly bundle: Bundle } | { readonly failure: Failure });

/** A plugin that is part of the host's own build, and runs outside a compartment. */
export type TrustedPlugin = Described & { readonly plugin: Plugin };

/** As `PLUGIN: FILE:LINE: message`, leaving out what is not known. */
export function formatFailure(plugin: string, { file, line, message }: Failure): string {
  const place = [file, line].filter((part) => part !== undefined).join(':');
  return [plugin, place, message].filter(Boolean).join(': ');
}

/** The same plugin, such that an engine only reports it. */
export function condemned({ manifest, hash, folder }: PluginPackage, message: string): PluginPackage {
  return { manifest, hash, folder, failure: { message: `${message}. The plugin is off until it changes.` } };
}
