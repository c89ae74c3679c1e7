import type { StackNode } from './node-stack.ts';

/** What a scene starts with. The type's name belongs to the format of saved stacks, whichever plugin supplies it. */
export const FIRST_NODE: StackNode = {
  id: 'node1',
  name: 'Edits',
  type: 'SuperLayer',
  bypassed: false,
  parameters: {},
};
