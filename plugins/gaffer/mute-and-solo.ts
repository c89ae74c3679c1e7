/** Both are plain `visibility`, so that every renderer agrees. Marks in `customData` say how to end a solo. */

import {
  hasPathPrefix,
  type NodeView,
  type Path,
  type PrimView,
  refuse,
  type StageView,
  type Transaction,
} from 'footlight/plugin-api';

const SOLO = 'customData:footlight:solo';
/** On a light that is off only because another is soloed. It says whether the node had made it visible before. */
const SILENCED = 'customData:footlight:silenced';

export function isLight(prim: PrimView): boolean {
  return prim.appliedSchemas().includes('LightAPI');
}

function isInvisible(prim: PrimView | undefined): boolean {
  return prim?.attribute('visibility')?.get() === 'invisible';
}

export function isMuted(prim: PrimView): boolean {
  return isInvisible(prim) && prim.metadata(SILENCED) === undefined;
}

export function isSoloed(prim: PrimView): boolean {
  return prim.metadata(SOLO) === true;
}

export function setMuted(transaction: Transaction, path: Path, muted: boolean): void {
  const refusal = transaction.refusal(path, 'visibility');
  if (refusal) refuse(refusal);
  const prim = transaction.overridePrim(path).setMetadata(SILENCED, undefined).removeProperty('visibility');
  if (muted) prim.setAttribute('visibility', 'token', 'invisible');
  else if (isInvisible(transaction.stage.prim(path))) prim.setAttribute('visibility', 'token', 'inherited');
  if (!muted) applySolo(transaction, path);
}

export function setSoloed(transaction: Transaction, path: Path, soloed: boolean): void {
  transaction.overridePrim(path).setMetadata(SOLO, soloed || undefined);
  if (!soloed && transaction.stage.prim(path)?.metadata(SOLO) === true) {
    refuse(`Cannot end the solo of ${path}: another node has soloed it. End it there.`);
  }
  applySolo(transaction, '/');
}

/** At and beneath `top`, turns off each light that is outside all that is soloed, and turns the others back on. */
function applySolo(transaction: Transaction, top: Path): void {
  const { stage, nodes, node } = transaction;
  const soloed = nodes.list().flatMap((each) => (each.bypassed ? [] : marked(each, SOLO, '/')));
  const isHeard = (path: Path): boolean =>
    soloed.length === 0 || soloed.some((each) => hasPathPrefix(path, each));

  for (const path of marked(node, SILENCED, top).filter(isHeard)) {
    const own = transaction.overridePrim(path);
    const wasOwn = own.getMetadata(SILENCED);
    own.setMetadata(SILENCED, undefined);
    if (wasOwn) own.setAttribute('visibility', 'token', 'inherited');
    else own.removeProperty('visibility');
  }
  for (const path of soloed.length > 0 ? lightsAt(stage, top) : []) {
    if (isHeard(path) || isInvisible(stage.prim(path)) || transaction.refusal(path, 'visibility')) continue;
    const wasOwn = transaction.prim(path)?.propertyNames().includes('visibility') ?? false;
    transaction
      .overridePrim(path)
      .setMetadata(SILENCED, wasOwn)
      .setAttribute('visibility', 'token', 'invisible');
  }
}

/** The prims to which a node gives a mark. Its own opinions are few, however large the scene is. */
function marked(node: NodeView, mark: string, path: Path): Path[] {
  const own = node.opinions(path);
  const below = own?.childPaths().flatMap((child) => marked(node, mark, child)) ?? [];
  return path === '/' || own?.getMetadata(mark) === undefined ? below : [path, ...below];
}

/** Geometry that glows is left out: hiding it would take it from the picture. */
function lightsAt(stage: StageView, path: Path): Path[] {
  const prim = stage.prim(path);
  if (!prim || prim.isInstanceProxy) return [];
  const below = prim.childPaths().flatMap((child) => lightsAt(stage, child));
  return isLight(prim) && !prim.isA('Gprim') ? [path, ...below] : below;
}
