import { type Host, isPrimPath, type NodeTypeEntry, refuse, type Setting } from 'footlight/plugin-api';

const MODEL_PARAMETERS: readonly Setting[] = [
  {
    name: 'file',
    label: 'Model',
    description: 'The file to convert, as a path from the scene',
    default: '',
    hints: { widget: 'asset' },
  },
  {
    name: 'rootPath',
    label: 'Root Path',
    description: "The model's root prim. If it is empty, that is named after the file.",
    default: '',
  },
];

/** The host converts the model of each node of this type, with the options that the node sets. */
export function convertNode(decorators: Host['decorators']): NodeTypeEntry {
  const groups = (): { label: string; parameters: readonly Setting[] }[] => [
    { label: 'Model', parameters: MODEL_PARAMETERS },
    ...decorators.list().map(({ name, label = name, options = [] }) => ({
      label: String(label),
      parameters: (options as Setting[]).map((each) => ({
        label: each.name,
        ...each,
        name: `${name}.${each.name}`,
      })),
    })),
  ];
  return {
    name: 'Convert',
    description: 'Converts a model to USD through the PrimDecorators',
    extends: 'SuperLayer',
    parameters: () => groups().flatMap(({ parameters }) => parameters),
    describe: () =>
      groups().map(({ label, parameters }) => ({
        label,
        // Open, they would push the selected prim's parameters out of sight.
        collapsed: parameters !== MODEL_PARAMETERS,
        fields: parameters.map(({ name }) => ({ parameter: name })),
      })),
    update({ node: { parameters } }) {
      const { rootPath } = parameters;
      const isRight = rootPath === '' || (isPrimPath(rootPath) && rootPath !== '/');
      if (!isRight) refuse(`"${String(rootPath)}" is not a prim's path, such as /Set/Chair.`);
    },
  };
}
