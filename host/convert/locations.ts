import {
  childPath,
  type Location,
  type LocationAttributes,
  type Path,
  replacePathPrefix,
  uniqueNames,
} from 'footlight/plugin-api';
import type { ModelNode } from './import-model.ts';

/** A location, with what only the host sees of it. */
interface Visit {
  readonly location: Location;
  /** The names of the attributes that no decorator has read yet. */
  readonly unread: Set<string>;
  path: Path;
}

/** The locations of a model, for one run of the decorators. */
export class LocationTree {
  /** Parents come before their children. */
  readonly visits: Visit[] = [];
  readonly #byId = new Map<string, Location>();

  constructor(root: ModelNode, path: Path = `/${uniqueNames()(root.name)}`) {
    this.#add(root, path, undefined);
  }

  find(id: string): Location | undefined {
    return this.#byId.get(id);
  }

  /** Lets the locations follow their prims. */
  move(from: Path, to: Path): void {
    for (const visit of this.visits) {
      if (visit.path.startsWith(from)) visit.path = replacePathPrefix(visit.path, from, to);
    }
  }

  #add(node: ModelNode, path: Path, parent: Location | undefined): Location {
    const unread = new Set(Object.keys(node.attributes));
    const children: Location[] = [];
    const location: Location = Object.freeze({
      get path() {
        return visit.path;
      },
      name: node.name,
      type: node.type,
      attributes: noticingReads(node.attributes, unread),
      parent,
      children,
    });
    const visit: Visit = { location, unread, path };
    this.visits.push(visit);
    if (node.id !== undefined) this.#byId.set(node.id, location);
    const nameOf = uniqueNames();
    for (const child of node.children)
      children.push(this.#add(child, childPath(path, nameOf(child.name)), location));
    Object.freeze(children);
    return location;
  }
}

function noticingReads(attributes: LocationAttributes, unread: Set<unknown>): LocationAttributes {
  return new Proxy(attributes, {
    get(target, name) {
      unread.delete(name);
      return Reflect.get(target, name);
    },
  });
}
