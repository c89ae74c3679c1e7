import type { EntryInfo, Explanation, Query } from 'footlight/plugin-api';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { InputError } from '../../usd/diagnostic.ts';
import { type AnyRegistry, eachRegistry, type Registries } from '../registries.ts';
import { REGISTRIES } from '../tokens.ts';

/** What runs in which order. Without a registry's name, each call covers all of them. */
@scoped(Lifecycle.ContainerScoped)
export class RegistryApi {
  readonly #registries: AnyRegistry[];

  constructor(@inject(REGISTRIES) registries: Registries) {
    this.#registries = eachRegistry(registries);
  }

  names(): string[] {
    return this.#registries.map(({ kind }) => kind.name);
  }

  list(registry?: string, query?: Query): EntryInfo[] {
    return this.#named(registry).flatMap((each) => each.list(query));
  }

  listDisabled(registry?: string): EntryInfo[] {
    return this.#named(registry).flatMap((each) => each.listDisabled());
  }

  explain(entry: string, registry?: string, query?: Query): Explanation[] {
    return this.#named(registry).flatMap((each) => each.explain(entry, query) ?? []);
  }

  #named(name: string | undefined): AnyRegistry[] {
    const found = this.#registries.filter(({ kind }) => name === undefined || kind.name === name);
    if (found.length > 0) return found;
    throw new InputError({
      message: `there is no registry "${name}". There are: ${this.names().join(', ')}.`,
    });
  }
}
