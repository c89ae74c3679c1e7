/** Writes stacks other than the open one: a new one over it, and the one beneath it. */

import type { FileSource } from '../../usd/assets/resolver.ts';
import { replacePrims, writerOf } from '../../usd/data/layer-writer.ts';
import { InputError } from '../../usd/diagnostic.ts';
import type { PrimSpec } from '../../usd/layer/specs.ts';
import type { OpenScene } from '../scene-document.ts';
import type { EveryShot } from '../stack/every-shot.ts';
import { FIRST_NODE } from '../stack/first-node.ts';
import { firstNumberBeside, NodeStack, type StackNode } from '../stack/node-stack.ts';
import { asNodeEdit } from '../stack/stage-metadata.ts';
import { numbered } from '../transactions/stack-editor.ts';
import { checkTarget, filesOf, untilUndisturbed } from './document-files.ts';
import { restore } from './load.ts';
import { rebase } from './rebase.ts';
import { planSave, snapshotOf } from './save.ts';
import { readSavedStack, type SavedFiles } from './saved-stack.ts';
import type { FileStore } from './stores.ts';

export class RigFiles {
  constructor(
    private readonly files: FileSource,
    private readonly store: FileStore,
    private readonly everyShot: EveryShot,
  ) {}

  /** Saves an empty stack whose scene is the open stack's file. It opens at the present shot. It replaces nothing. */
  async createOver(scene: OpenScene, rig: string, file: string): Promise<void> {
    await checkTarget(scene, file, this.store);
    const cache = this.everyShot.cacheBeside(file);
    cache.add(await cache.resolver.readLayer(rig));
    const number = firstNumberBeside(scene.stack.nodes[0].id) + 1000;
    const stack = new NodeStack(cache, rig, [{ ...FIRST_NODE, id: `node${number}` }]);
    const { variables, variableValues } = scene.stack;
    const value = new Map([...variables].filter(([name]) => (variableValues.get(name)?.length ?? 0) > 1));
    if (value.size > 0) {
      // In a node of their own, so that they stay when the edits are promoted.
      const id = `node${number + 1}`;
      const edit = { kind: 'field', path: '/', key: 'expressionVariables', value } as const;
      stack.apply({ nodes: [{ ...FIRST_NODE, id, name: 'Variables' }, ...stack.nodes] });
      stack.apply({ node: id, edit: asNodeEdit(stack.layersOf(id).authored, edit) });
    }
    if (!(await this.files.exists(file)) && (await this.#write(stack, file, undefined))) return;
    throw new InputError({ file, message: 'it exists already. Give the new stack another name.' });
  }

  /**
   * Adds a node to the stack that is saved as `rig`, whose asset paths start from there, after the last that it
   * `goesOver`. Whatever others save meanwhile stays: the node is then added to that.
   */
  async addNode(
    rig: string,
    node: StackNode,
    opinions: PrimSpec,
    goesOver: (stack: NodeStack, other: StackNode) => boolean,
  ): Promise<void> {
    await untilUndisturbed(rig, async () => {
      const cache = this.everyShot.cacheBeside(rig);
      const saved = await readSavedStack(cache.resolver, rig);
      if (typeof saved !== 'object')
        throw new InputError({
          file: rig,
          message: `cannot add a node to it: ${saved ?? 'it is no saved stack'}`,
        });
      const stack = await restore(cache, saved);
      const id = numbered('node', stack.ids, firstNumberBeside(stack.nodes[0].id));
      const names = stack.nodes.map(({ name }) => name);
      const name = names.includes(node.name) ? numbered(node.name.replace(/\d+$/, ''), names, 2) : node.name;
      const place = stack.nodes.findLastIndex((other) => goesOver(stack, other)) + 1;
      stack.apply({ nodes: stack.nodes.toSpliced(place, 0, { ...node, id, name }) });
      const { authored } = stack.layersOf(id);
      const root = await rebase(opinions, rig, authored.identifier, cache.resolver);
      for (const [key, value] of root.metadata) authored.apply({ kind: 'field', path: '/', key, value });
      replacePrims(writerOf(authored), root);
      return this.#write(stack, rig, saved.files);
    });
  }

  /** False when the files are no longer as `saved`. */
  async #write(stack: NodeStack, file: string, saved: SavedFiles | undefined): Promise<boolean> {
    const snapshot = { ...snapshotOf(stack, saved), results: await this.everyShot.resultsOf(stack, file) };
    const { folder, added, root, layers } = await planSave(stack.cache.resolver, snapshot, {
      file,
      present: saved?.layers,
      exists: (path) => this.files.exists(path),
    });
    const expected = saved ? filesOf(saved) : [{ path: file, bytes: undefined }];
    return this.store.commit({
      folder,
      added,
      root,
      expected,
      inUse: [...layers.values()].map(({ path }) => path),
    });
  }
}
