import type { BindingRule, Path } from 'footlight/plugin-api';
import type { StagePrim } from '../../usd/stage/types.ts';
import { type Reader, startsWith, type WholeAdapter } from './adapter.ts';

const BINDING = 'material:binding';
const PREVIEW_BINDING = 'material:binding:preview';

/** What the name of a binding relationship says, if it is for all purposes or for this one. */
function parseBinding(
  name: string,
  purpose: string,
): { preview: boolean; isCollection: boolean } | undefined {
  if (name === BINDING || name === `${BINDING}:${purpose}`)
    return { preview: name !== BINDING, isCollection: false };
  if (!name.startsWith(`${BINDING}:collection:`)) return undefined;
  const rest = name.split(':').slice(3);
  const preview = rest.length === 2 && rest[0] === purpose;
  return preview || rest.length === 1 ? { preview, isCollection: true } : undefined;
}

function ruleOf(prim: StagePrim, name: string, reader: Reader, purpose = 'preview'): BindingRule | undefined {
  const relationship = reader.relationship(prim, name);
  const kind = relationship && parseBinding(name, purpose);
  if (!relationship || !kind) return undefined;
  const targets = kind.isCollection ? relationship.targets() : relationship.forwardedTargets();
  const material = targets.find((target) => !target.includes('.'));
  const collection = targets.find((target) => target.includes('.'));
  if (targets.length !== (kind.isCollection ? 2 : 1) || kind.isCollection !== (collection !== undefined))
    return undefined;
  if (!material || !reader.presence(material)?.isA('Material')) return undefined;
  return Object.freeze({
    material,
    preview: kind.preview,
    strongerThanDescendants: relationship.metadata('bindMaterialAs') === 'strongerThanDescendants',
    ...(collection && { collection: reader.collection(collection) }),
  });
}

/** The material that a prim binds to itself. */
export function directBinding(prim: StagePrim, reader: Reader): Path | undefined {
  return (ruleOf(prim, PREVIEW_BINDING, reader) ?? ruleOf(prim, BINDING, reader))?.material;
}

export const materialBinding: WholeAdapter = {
  isOfProperties: true,
  dirtiedBy: startsWith(BINDING),
  read: directBinding,
};

export const bindingRules: WholeAdapter = {
  isOfProperties: true,
  dirtiedBy: startsWith(BINDING),
  read(prim, reader) {
    const names = prim.authoredPropertyNames().filter(startsWith(BINDING));
    const rules = names.flatMap((name) => ruleOf(prim, name, reader) ?? []);
    if (!rules.some((rule) => rule.preview || rule.strongerThanDescendants || rule.collection))
      return undefined;
    const rank = (rule: BindingRule): number => (rule.preview ? 0 : 2) + (rule.collection ? 0 : 1);
    return Object.freeze(rules.sort((a, b) => rank(a) - rank(b)).map((rule) => Object.freeze({ ...rule })));
  },
};

const isFullBinding = (name: string): boolean =>
  name.startsWith(BINDING) && parseBinding(name, 'full')?.preview === true;

export const fullBindingRules: WholeAdapter = {
  isOfProperties: true,
  dirtiedBy: isFullBinding,
  read(prim, reader) {
    const names = prim.authoredPropertyNames().filter(isFullBinding);
    const rules = names.flatMap((name) => ruleOf(prim, name, reader, 'full') ?? []);
    if (rules.length === 0) return undefined;
    const sorted = rules.sort((a, b) => Number(!a.collection) - Number(!b.collection));
    return Object.freeze(sorted.map((rule) => Object.freeze({ ...rule })));
  },
};
