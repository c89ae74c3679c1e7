import type { OpenOptions, VariantSelection } from '../editing/open-options.ts';
import { FIRST_NODE } from '../editing/stack/first-node.ts';
import type { RemoteEngine } from '../engine/rpc.ts';

export interface SceneChoices extends OpenOptions {
  readonly variant?: readonly VariantSelection[];
  /** Starts a new stack over the file, even if it is a saved stack. */
  readonly asScene?: boolean;
}

/** Opens a scene as a command's options ask. The variants are selected above all that the file holds. */
export async function openScene(
  { document }: { readonly document: Pick<RemoteEngine['document'], 'open' | 'edit'> },
  file: string,
  { payloads, mask, asScene, variant = [] }: SceneChoices,
): Promise<void> {
  await document.open(file, { payloads, mask, asScene });
  // The last node of a saved stack may be bypassed.
  if (variant.length > 0) await document.edit('Add Node', [['nodes.add', FIRST_NODE.type, '--variant']]);
  // One at a time, since a variant may bring in the prim that the next is for.
  for (const each of variant) await document.edit('Select Variant', [['selectVariant', ...each]]);
}
