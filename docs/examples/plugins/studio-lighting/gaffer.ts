import { type MenuEntry, type NodeTypeEntry, type ParameterHandlerEntry, refuse } from 'footlight/plugin-api';

const GROUP = { label: 'Group', attribute: 'inputs:studio:group', type: 'string', default: '' };

export const lightGroups: ParameterHandlerEntry = {
  name: 'studio.lightGroups',
  label: 'Studio',
  appliesTo: (prim) => prim.appliedSchemas().includes('LightAPI'),
  describe: ({ prim }) => [
    {
      label: 'Compositing',
      fields: [
        GROUP,
        { label: 'Use as Key', run: (edit) => edit.setValue(prim.path, GROUP.attribute, 'key', 'string') },
      ],
    },
  ],
};

export const studioGaffer: NodeTypeEntry = {
  name: 'StudioGaffer',
  extends: 'Gaffer',
  parameters: [
    { name: 'primPath', default: '/shot/lights' },
    { name: 'step', label: 'Stops a Step', default: 0.5 },
  ],
  columns: ({ prim }) => (prim.appliedSchemas().includes('LightAPI') ? [GROUP] : []),
};

export const brighten: MenuEntry = {
  name: 'studio.brighten',
  nodeTypes: ['StudioGaffer'],
  items: ({ paths, node }) => [
    {
      label: 'Brighten',
      shortcut: 'B',
      disabled: paths.length === 0,
      run(transaction) {
        for (const path of paths) {
          const exposure = transaction.stage.prim(path)?.attribute('inputs:exposure')?.get();
          if (typeof exposure !== 'number') refuse(`${path} is not a light.`);
          transaction.setValue(path, 'inputs:exposure', exposure + Number(node.parameters.step));
        }
      },
    },
  ],
};
