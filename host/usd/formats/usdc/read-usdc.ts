import { isIdentifier, isPropertyName, isVariantName } from '../../layer/path-syntax.ts';
import { createPrimSpec, type PrimSpec, type PropertySpec } from '../../layer/specs.ts';
import { LIMITS } from '../../limits.ts';
import { Crate } from './crate.ts';
import { SPEC_TYPES } from './crate-format.ts';
import { NO_PATH } from './read-paths.ts';
import { SpecReader } from './read-specs.ts';

/** Reads the tree of specs, and gives the layer's root. Arrays and time samples are decoded when they are used. */
export function readUsdc(file: string, bytes: Uint8Array): PrimSpec {
  const crate = new Crate(file, bytes);
  const specReader = new SpecReader(crate);
  const { root, parents, firstChildren, nextSiblings, elements } = crate.paths;

  const specTypes = new Uint8Array(parents.length);
  const fieldSets = new Int32Array(parents.length);
  for (let spec = 0; spec < crate.specs.paths.length; spec++) {
    specTypes[crate.specs.paths[spec]] = crate.specs.types[spec];
    fieldSets[crate.specs.paths[spec]] = crate.specs.fieldSets[spec];
  }

  const pathOfToken = new Int32Array(crate.tokens.length).fill(NO_PATH);

  /** The paths of the specs below `parent` that have these names, in that order. */
  function findChildren(parent: number, names: readonly number[], areProperties: boolean): number[] {
    let count = 0;
    for (let child = firstChildren[parent]; child !== NO_PATH; child = nextSiblings[child], count++) {
      const element = elements[child];
      if (element < 0 === areProperties) pathOfToken[areProperties ? ~element : element] = child;
    }
    if (names.length > count) crate.fail(`${crate.path(parent)} lists children that the file does not hold`);
    const found: number[] = [];
    for (const name of names) {
      const path = pathOfToken[name];
      if (parents[path] !== parent || !specTypes[path]) continue;
      found.push(path);
      pathOfToken[name] = NO_PATH;
    }
    return found;
  }

  function nameChecker(isValid: (name: string) => boolean, what: string): (token: number) => string {
    const checked = new Uint8Array(crate.tokens.length);
    return (token) => {
      const name = crate.token(token);
      if (!checked[token] && !isValid(name)) crate.fail(`'${name}' is not a valid name for a ${what}`);
      checked[token] = 1;
      return name;
    };
  }

  const primName = nameChecker(isIdentifier, 'prim');
  const propertyName = nameChecker(isPropertyName, 'property');
  const setName = nameChecker(isVariantName, 'variant set');
  const variantName = nameChecker(isVariantName, 'variant');

  function readPrim(path: number, depth: number): PrimSpec {
    if (depth > LIMITS.nesting) crate.fail(`prims are nested more than ${LIMITS.nesting} levels deep`);
    const outline = specReader.outline(fieldSets[path], path === root ? 'layer' : 'prim');
    const prim = createPrimSpec(outline.specifier, outline.typeName);
    prim.metadata = outline.metadata;
    for (const child of outline.properties ? findChildren(path, outline.properties, true) : []) {
      const kind = specTypes[child] === SPEC_TYPES.relationship ? 'relationship' : 'attribute';
      prim.properties ??= new Map<string, PropertySpec>();
      prim.properties.set(propertyName(~elements[child]), specReader.property(fieldSets[child], kind));
    }
    for (const child of outline.primChildren ? findChildren(path, outline.primChildren, false) : []) {
      (prim.children ??= new Map()).set(primName(elements[child]), readPrim(child, depth + 1));
    }
    if (outline.variantSetChildren)
      prim.variantSets = readVariantSets(path, outline.variantSetChildren, depth);
    return prim;
  }

  /** A set `{set=}` and its variants `{set=name}` are all children of the prim's path. */
  function readVariantSets(path: number, names: readonly number[], depth: number): PrimSpec['variantSets'] {
    const unread = new Map<string, number>();
    for (let child = firstChildren[path]; child !== NO_PATH; child = nextSiblings[child]) {
      if (elements[child] >= 0 && specTypes[child]) unread.set(crate.token(elements[child]), child);
    }
    const take = (element: string): number | undefined => {
      const child = unread.get(element);
      unread.delete(element);
      return child;
    };
    const sets = new Map<string, Map<string, PrimSpec>>();
    for (const set of names.map(setName)) {
      const setPath = take(`{${set}=}`);
      if (setPath === undefined) continue;
      const variants = new Map<string, PrimSpec>();
      for (const name of specReader.outline(fieldSets[setPath], 'prim').variantChildren?.map(variantName) ??
        []) {
        const variant = take(`{${set}=${name}}`);
        if (variant !== undefined) variants.set(name, readPrim(variant, depth + 1));
      }
      if (variants.size > 0) sets.set(set, variants);
    }
    return sets.size > 0 ? sets : undefined;
  }

  return specTypes[root] ? readPrim(root, 0) : createPrimSpec();
}
