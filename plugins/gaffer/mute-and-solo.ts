/** Both are plain `visibility`, so that every renderer agrees. Marks in `customData` say how to end a solo. */

import {
  hasPathPrefix,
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
  if (!muted) applySolo(transaction);
}

export function setSoloed(transaction: Transaction, path: Path, soloed: boolean): void {
  transaction.overridePrim(path).setMetadata(SOLO, soloed || undefined);
  if (!soloed && transaction.stage.prim(path)?.metadata(SOLO) === true) {
    refuse(`Cannot end the solo of ${path}: another node has soloed it. End it there.`);
  }
  applySolo(transaction);
}

/** Turns off each light on the stage that is outside all that is soloed, and turns the others back on. */
function applySolo(transaction: Transaction): void {
  const { lights, soloed } = survey(transaction.stage);
  for (const light of lights) {
    const { path } = light;
    const isHeard = soloed.length === 0 || soloed.some((each) => hasPathPrefix(path, each));
    const own = transaction.prim(path);
    const mark = own?.getMetadata(SILENCED);
    if (isHeard && mark !== undefined) {
      own?.setMetadata(SILENCED, undefined);
      if (mark) own?.setAttribute('visibility', 'token', 'inherited');
      else own?.removeProperty('visibility');
    } else if (!isHeard && !isInvisible(light) && !transaction.refusal(path, 'visibility')) {
      const wasOwn = own?.propertyNames().includes('visibility') ?? false;
      transaction
        .overridePrim(path)
        .setMetadata(SILENCED, wasOwn)
        .setAttribute('visibility', 'token', 'invisible');
    }
  }
}

/** Geometry that glows is left out: hiding it would take it from the picture. */
function survey(stage: StageView): { lights: PrimView[]; soloed: Path[] } {
  const [lights, soloed]: [PrimView[], Path[]] = [[], []];
  const visit = (path: Path): void => {
    const prim = stage.prim(path);
    if (!prim || prim.isInstanceProxy) return;
    if (isSoloed(prim)) soloed.push(path);
    if (isLight(prim) && !prim.isA('Gprim')) lights.push(prim);
    prim.childPaths().forEach(visit);
  };
  visit('/');
  return { lights, soloed };
}
