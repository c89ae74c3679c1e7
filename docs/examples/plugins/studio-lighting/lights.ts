import type { ShaderDefinitionEntry } from 'footlight/plugin-api';

export const softbox: ShaderDefinitionEntry = {
  name: 'Softbox',
  context: 'light',
  category: 'Studio',
  primType: 'RectLight',
  inputs: [
    { name: 'width', type: 'float', default: 2 },
    { name: 'normalize', type: 'bool', default: true },
  ],
};

export const groupExtension: ShaderDefinitionEntry = {
  name: 'StudioGroupAPI',
  context: 'light',
  autoApplyTo: ['Softbox', 'RectLight'],
  apiSchemas: ['StudioGroupAPI'],
  inputs: [{ name: 'studio:group', type: 'string', default: 'fill', label: 'Group', group: 'Studio' }],
};
