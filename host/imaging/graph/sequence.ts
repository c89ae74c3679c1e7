import type { SceneIndex } from 'footlight/plugin-api';
import type { BuiltNode, GraphNode } from './nodes.ts';
import { Port } from './port.ts';

/** Nodes that each feed the next. When their list changes, only those from the first difference on are made anew. */
export class Sequence<Step> {
  readonly #port = new Port();
  readonly #built: { readonly step: Step; readonly node: BuiltNode }[] = [];

  constructor(private readonly build: (step: Step, input: GraphNode) => BuiltNode) {}

  /** The last node's scene. It stays the same object, and says that `/` is added when that node is another. */
  get output(): SceneIndex {
    return this.#port.scene;
  }

  get nodes(): GraphNode[] {
    return this.#built.map(({ node }) => node);
  }

  update(source: GraphNode, steps: readonly Step[]): void {
    const isKept = ({ step, node }: { step: Step; node: BuiltNode }, i: number): boolean =>
      step === steps[i] && !node.isStale && (i > 0 || node.inputs[0] === source);
    const first = this.#built.findIndex((each, i) => !isKept(each, i));
    if (first >= 0) this.#truncate(first);
    for (const step of steps.slice(this.#built.length)) {
      this.#built.push({ step, node: this.build(step, this.#built.at(-1)?.node ?? source) });
    }
    this.#port.connect((this.#built.at(-1)?.node ?? source).scene);
  }

  dispose(): void {
    this.#port.dispose();
    this.#truncate(0);
  }

  #truncate(length: number): void {
    for (const { node } of this.#built.splice(length).reverse()) node.dispose();
  }
}
