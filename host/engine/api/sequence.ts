import isEqual from 'fast-deep-equal/es6/index.js';
import { type Path, topmostPaths, type Transaction } from 'footlight/plugin-api';
import type { Observable } from 'rxjs';
import { inject, Lifecycle, scoped } from 'tsyringe';
import { type OpenScene, SceneDocument } from '../../editing/scene-document.ts';
import { CONVERT } from '../../editing/stack/convert-nodes.ts';
import { EveryShot } from '../../editing/stack/every-shot.ts';
import { FIRST_NODE } from '../../editing/stack/first-node.ts';
import type { NodeStack, StackNode } from '../../editing/stack/node-stack.ts';
import { isInScope } from '../../editing/stack/shots.ts';
import { nodeMetadataOf } from '../../editing/stack/stage-metadata.ts';
import { fileOf, isModified } from '../../editing/storage/document-files.ts';
import { sameContents } from '../../editing/storage/merge.ts';
import { missingLayers } from '../../editing/storage/missing-layers.ts';
import { effectsOf, mayOverrule, opinionsOf, sharedOpinion } from '../../editing/storage/promotion.ts';
import { RigFiles } from '../../editing/storage/rig-files.ts';
import type { StackContents } from '../../editing/storage/stack-contents.ts';
import { READ_ONLY } from '../../editing/storage/stores.ts';
import { type UpstreamStack, upstreamStacks } from '../../editing/storage/upstream.ts';
import { Hooks } from '../../editing/tasks/hooks.ts';
import { listOf, type VariableTexts, withVariables } from '../../usd/assets/variables.ts';
import { fetchAhead } from '../../usd/composition/fetch-ahead.ts';
import { InputError } from '../../usd/diagnostic.ts';
import { copySpec } from '../../usd/layer/copy-spec.ts';
import type { PrimSpec } from '../../usd/layer/specs.ts';
import type { Shell } from '../shell.ts';
import { statesOf } from '../states.ts';
import { SHELL } from '../tokens.ts';
import { DocumentApi } from './document.ts';

const VARIABLES = 'expressionVariables';

export interface Variable {
  readonly name: string;
  readonly type: string;
  /** As `--var` takes it. */
  readonly value: string;
  /** Those that it is known to take, if it is text. */
  readonly values: readonly string[];
}

/** The topic `sequence`. */
export interface SequenceState {
  /** Without those that list the values of another. */
  readonly variables: readonly Variable[];
  /** The nearest first. */
  readonly upstream: readonly UpstreamStack[];
}

/** The scene's variables, and the stacks that the open one builds on. */
@scoped(Lifecycle.ContainerScoped)
export class SequenceApi {
  readonly topic: Observable<SequenceState>;
  readonly #rigs: RigFiles;
  #switching: Promise<unknown> = Promise.resolve();

  constructor(
    @inject(SceneDocument) private readonly document: SceneDocument,
    @inject(DocumentApi) private readonly edits: DocumentApi,
    @inject(Hooks) private readonly hooks: Hooks,
    @inject(EveryShot) everyShot: EveryShot,
    @inject(SHELL) { files, store = READ_ONLY }: Shell,
  ) {
    this.#rigs = new RigFiles(files, store, everyShot);
    this.topic = statesOf(document.changes, () => this.state());
  }

  state(): SequenceState {
    const stack = this.document.scene?.stack;
    if (!stack) return { variables: [], upstream: [] };
    const known = stack.variableValues;
    const lists = [...known.keys()].map(listOf);
    return {
      variables: [...stack.variables]
        .filter(([name, { type }]) => !(type === 'string[]' && lists.includes(name)))
        .map(([name, { type, value }]) => ({
          name,
          type,
          value: String(value),
          values: known.get(name) ?? [],
        })),
      upstream: upstreamStacks(stack),
    };
  }

  /** Switches to other values, as `--var` gives them. It is no edit. Calls that overlap wait their turn. */
  setVariables(values: VariableTexts): Promise<void> {
    return this.#switchInTurn(() => values);
  }

  /** Goes some places on among a variable's values, and round, from where the switches before it end. */
  stepVariable(name: string, by: number): Promise<void> {
    return this.#switchInTurn(() => {
      const { value = '', values = [] } = this.state().variables.find((each) => each.name === name) ?? {};
      const next = values.at((values.indexOf(value) + by) % values.length);
      return next === undefined ? {} : { [name]: next };
    });
  }

  /** Writes an empty stack whose scene is the open stack, as that is saved. Open it to go on there. */
  async createStackOver(file: string): Promise<void> {
    const scene = this.document.requireScene();
    if (!scene.saved || isModified(scene))
      throw new InputError({ file: fileOf(scene), message: 'save the stack before you build on it.' });
    await this.#rigs.createOver(scene, fileOf(scene), file);
  }

  /**
   * Moves a node, or its edits at and beneath some prims, into the stack beneath, as a node for every shot. That
   * stack is saved first, between the hooks of a save, and only then do the edits leave this one, as an undo step.
   */
  async promote(id: string, paths?: readonly Path[]): Promise<void> {
    const scene = this.document.requireScene();
    const { stack, editor } = scene;
    const tops = paths?.includes('/') ? undefined : paths && topmostPaths(paths);
    const { node: asked } = this.#toPromote(scene, id, tops);
    await this.hooks.beforeSave(stack.sceneFile);
    if (this.document.scene !== scene) return;
    // The hooks may have edited it.
    const { node, opinions } = this.#toPromote(scene, asked.id, tops);
    const read = (): StackContents => ({
      nodes: stack.nodes.filter((each) => each.id === node.id),
      authored: new Map([[node.id, opinionsOf(stack.layersOf(node.id).authored, tops)]]),
    });
    const before = read();

    const { scope, ...whole } = node;
    const promoted = tops ? { ...FIRST_NODE, name: node.name } : whole;
    const { variables } = stack;
    const shown = effectsOf(stack, node, opinions, tops).map((root) => copySpec(root));
    const goesOver = (rig: NodeStack, other: StackNode): boolean =>
      !other.scope || (isInScope(other.scope, variables) && mayOverrule(rig, other, shown));
    await this.#rigs.addNode(stack.sceneFile, promoted, opinions, goesOver);
    await this.edits.reload([stack.sceneFile]);
    try {
      if (this.document.scene !== scene || !sameContents(editor.withoutOverlay(read), before)) {
        const message = `it has the edits of "${node.name}" now. They stay here too, since you have changed them meanwhile.`;
        throw new InputError({ file: stack.sceneFile, message });
      }
      await this.edits.transact(`Promote ${node.name}`, (transaction) => takeOut(transaction, node, tops));
    } finally {
      await this.hooks.afterSave(stack.sceneFile);
    }
  }

  /** Throws if it cannot be promoted. */
  #toPromote(scene: OpenScene, id: string, tops?: readonly Path[]): { node: StackNode; opinions: PrimSpec } {
    const { stack, editor } = scene;
    this.document.gestureOwner?.settle();
    editor.endGesture();
    const node = stack.nodes.find((each) => each.id === id) ?? stack.nodes.find(({ name }) => name === id);
    if (!node) throw new InputError({ message: `There is no node "${id}".` });
    const opinions = opinionsOf(stack.layersOf(node.id).authored, tops);
    const refusal = this.#whyNotPromote(scene, node, opinions, tops);
    if (refusal) throw new InputError({ message: `Cannot promote "${node.name}": ${refusal}` });
    return { node, opinions };
  }

  #switchInTurn(choose: () => VariableTexts): Promise<void> {
    const scene = this.document.requireScene();
    const switched = this.#switching.then(() => this.#switch(scene, choose()));
    this.#switching = switched.catch(() => undefined);
    return switched;
  }

  async #switch(scene: OpenScene, values: VariableTexts): Promise<void> {
    const { document } = this;
    const { stack, editor } = scene;
    const given = { ...stack.cache.variables, ...values };
    if (isEqual(given, stack.cache.variables)) return;
    await fetchAhead(stack.cache, stack.root, withVariables(stack.variables, values) ?? new Map());
    if (document.scene !== scene) return;
    document.gestureOwner?.settle();
    editor.endGesture();
    stack.setVariables(given);
    followShot(stack);
    document.refresh();
    document.notify();
    await this.edits.settled();
  }

  #whyNotPromote(
    { stack, saved }: OpenScene,
    node: StackNode,
    opinions: PrimSpec,
    tops?: readonly Path[],
  ): string | undefined {
    if (upstreamStacks(stack).length === 0) return 'the scene beneath is no stack of nodes.';
    if (node.bypassed) return 'it is bypassed.';
    if (missingLayers(stack, saved).some((each) => each.node === node && each.role === 'authored'))
      return 'its layer is missing or malformed.';
    if (tops && !opinions.children) return 'it has no edits of those prims.';
    if (!tops && this.document.nodeTypes.isA(node.type, CONVERT))
      return 'add its model to the stack beneath instead.';
    const { authored } = stack.layersOf(node.id);
    if (!tops && nodeMetadataOf(authored).has(VARIABLES))
      return "it sets this stack's variables. Select prims, and promote their edits.";
    const effects = effectsOf(stack, node, opinions, tops);
    if (node.type === FIRST_NODE.type && !opinions.children && opinions.metadata.size === 0)
      return 'it has no edits.';
    for (const earlier of stack.nodes.slice(0, stack.nodes.indexOf(node))) {
      const shared =
        stack.applies(earlier) && sharedOpinion(Object.values(stack.layersOf(earlier.id)), effects);
      if (shared)
        return `the node "${earlier.name}" would then overrule its ${shared}. Promote that node first.`;
    }
    return undefined;
  }
}

/** From one shot's node to the next one's. A node for all shots is never chosen unasked, as edits would then reach them all. */
function followShot(stack: NodeStack): void {
  const { scope, bypassed, type } = stack.active;
  if (!scope || bypassed || stack.applies(stack.active)) return;
  const own = stack.nodes.filter((node) => node.scope?.variable === scope.variable && stack.applies(node));
  const next = own.findLast((node) => node.type === type) ?? own.at(-1);
  if (next) stack.activate(next.id);
}

function takeOut(transaction: Transaction, node: StackNode, tops: readonly Path[] | undefined): void {
  const { nodes } = transaction;
  if (tops) {
    nodes.activate(node.id);
    for (const path of tops) if (transaction.prim(path)) transaction.removePrim(path);
    return;
  }
  const isLast = nodes
    .list()
    .every(({ id, opinions }) => id === node.id || opinions('/')?.getMetadata(VARIABLES));
  const standIn = isLast ? nodes.add(FIRST_NODE.type) : undefined;
  nodes.remove(node.id);
  if (standIn) nodes.rename(standIn.id, FIRST_NODE.name);
}
