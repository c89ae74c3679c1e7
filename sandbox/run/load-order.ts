import { API_VERSION } from 'footlight/plugin-api';
import satisfies from 'semver/functions/satisfies.js';
import validRange from 'semver/ranges/valid.js';
import type { Manifest } from './manifest.ts';
import type { Failure, PluginPackage, TrustedPlugin } from './packages.ts';

export type Candidate = PluginPackage | TrustedPlugin;

export interface Ordered {
  readonly candidate: Candidate;
  /** Another plugin has its name, and came first. */
  readonly isDuplicate: boolean;
  /** Why it cannot load, whatever becomes of the others. */
  readonly obstacle?: Failure;
}

const API = `${API_VERSION.major}.${API_VERSION.minor}.${API_VERSION.patch}`;

/** Keeps the order in which plugins were found, but for moving what a plugin requires before it. */
export function loadOrder(candidates: readonly Candidate[]): Ordered[] {
  const byName = new Map(candidates.toReversed().map((each) => [each.manifest.name, each]));
  const ordered = new Map<Candidate, Ordered>();
  const cycles = new Map<Candidate, string>();

  function visit(candidate: Candidate, trail: readonly Candidate[]): void {
    if (ordered.has(candidate)) return;
    if (trail.includes(candidate)) {
      const cycle = [...trail.slice(trail.indexOf(candidate)), candidate];
      const path = cycle.map(({ manifest }) => manifest.name).join(' -> ');
      for (const member of cycle) cycles.set(member, `its requirements are circular: ${path}`);
      return;
    }
    const { manifest } = candidate;
    const first = byName.get(manifest.name);
    const isDuplicate = first !== candidate;
    for (const name of isDuplicate ? [] : Object.keys(manifest.requires)) {
      const required = byName.get(name);
      if (required) visit(required, [...trail, candidate]);
    }
    const message = isDuplicate
      ? `the plugin in ${candidate.folder} has the same name as ${first?.folder ? `the one in ${first.folder}` : 'a default plugin'}. Rename or remove one of them.`
      : (cycles.get(candidate) ?? apiMismatch(manifest) ?? unmetRequirement(manifest, byName));
    ordered.set(candidate, { candidate, isDuplicate, obstacle: message ? { message } : undefined });
  }

  for (const candidate of candidates) visit(candidate, []);
  return [...ordered.values()];
}

function apiMismatch({ api }: Manifest): string | undefined {
  if (satisfies(API, api)) return undefined;
  if (validRange(api) === null) return `"api" must be a range of versions, such as "^${API}", not "${api}"`;
  return `it needs plugin API ${api}, but this footlight has ${API}. Update one of them.`;
}

function unmetRequirement(
  { requires }: Manifest,
  byName: ReadonlyMap<string, Candidate>,
): string | undefined {
  for (const [name, range] of Object.entries(requires)) {
    const found = byName.get(name);
    if (!found) return `it requires ${name} ${range}, which is missing from the plugin folders`;
    const { version } = found.manifest;
    const isUnknown = 'failure' in found;
    if (!isUnknown && !satisfies(version, range, { includePrerelease: true })) {
      return `it requires ${name} ${range}, but found version ${version}`;
    }
  }
  return undefined;
}
