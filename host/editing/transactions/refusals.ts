/** Why an edit would have no effect, in sentences for the user. Asking never authors. */

import { parentPath, type Path } from 'footlight/plugin-api';
import { readMetadata } from '../../usd/data/metadata.ts';
import type { PropertySpec } from '../../usd/layer/specs.ts';
import type { Stage, StagePrim } from '../../usd/stage/types.ts';
import type { NodeStack } from '../stack/node-stack.ts';

/** A prim's metadata. False locks its transform; its first drag sets it otherwise. */
export const MAKE_INTERACTIVE = 'customData:footlight:makeInteractive';

export function interactivityOf(prim: StagePrim): unknown {
  return readMetadata((key) => prim.metadata(key), MAKE_INTERACTIVE);
}

/** For a prim that need not be on the stage yet. */
export function primRefusal(stack: NodeStack, stage: Stage, path: Path): string | undefined {
  const { name, bypassed } = stack.active;
  if (bypassed)
    return `Cannot edit ${path}: the node "${name}" is bypassed. Switch it on, or choose another.`;
  let above = parentPath(path);
  while (!stage.prim(above)) above = parentPath(above);
  let instance = stage.prim(above);
  while (instance?.isInstanceProxy) instance = instance.parent;
  if (!instance?.isInstance) return undefined;
  return (
    `Cannot edit ${path}: it lies inside the instance ${instance.path}, which shares its contents with others. ` +
    'Edit the instance itself, or turn its "instanceable" off.'
  );
}

export function propertyRefusal(
  stack: NodeStack,
  stage: Stage,
  path: Path,
  name: string,
): string | undefined {
  const prim = path === '/' ? undefined : stage.prim(path);
  if (!prim) return `Cannot edit ${path}: there is no such prim on the stage.`;
  const refusal = primRefusal(stack, stage, path);
  if (refusal) return refusal;
  if (name.startsWith('xformOp') && interactivityOf(prim) === false) {
    return `Cannot move ${path}: its Make Interactive is set to No. Change that in its context menu.`;
  }

  const activePlace = stack.nodes.indexOf(stack.active);
  for (const { layer, spec, arc } of prim.property(name)?.propertyStack() ?? []) {
    const owner = arc === 'root' && hidesWeaker(spec) ? stack.ownerOf(layer) : undefined;
    if (!owner) continue;
    const { node, role } = owner;
    if (stack.nodes.indexOf(node) > activePlace) {
      return `Cannot edit ${path}: the node "${node.name}" has a stronger opinion on ${name}. Edit that node, or add one after it.`;
    }
    // Sub-engines build their order of ops on the node's own, so an edit of that does show.
    if (node === stack.active && role === 'derived' && name !== 'xformOpOrder') {
      return `Cannot edit ${path}: a sub-engine computes ${name}. Change its parameters, or switch it off.`;
    }
  }
  return undefined;
}

function hidesWeaker(spec: PropertySpec): boolean {
  if (spec.kind === 'relationship') return spec.targets?.explicit !== undefined;
  return (spec.default ?? spec.timeSamples ?? spec.spline) !== undefined;
}
