import {
  defineAncestors,
  type Field,
  type FieldGroup,
  freePath,
  type Host,
  isPrimPath,
  type NodeTypeEntry,
  type NodeView,
  type ParameterContext,
  parentPath,
  type Path,
  pathName,
  refuse,
  removeEmptyAncestors,
  type Transaction,
} from 'footlight/plugin-api';
import { bindMaterial, DEFAULT_SURFACE, defineMaterial, surfacePath } from './materials.ts';
import { interfaceGroups, shaderGroups, shaderIdOf } from './shader-handler.ts';

type Parameters = NodeView['parameters'];

/** Creates one material of one shader, or edits one shader or one material's interface. */
export function materialNode(host: Host): NodeTypeEntry {
  return {
    name: 'Material',
    description: 'Creates a material, or edits a shader or an interface',
    parameters: [
      {
        name: 'mode',
        label: 'Mode',
        default: 'create',
        hints: { options: ['create', 'edit shader', 'edit interface'] },
      },
      {
        name: 'materialPrimPath',
        label: 'Material',
        default: '/materials/material1',
        hints: { widget: 'path' },
      },
      { name: 'shaderPrimPath', label: 'Shader', default: '', hints: { widget: 'path' } },
      { name: 'shaderId', label: 'Shader', default: DEFAULT_SURFACE },
    ],
    tree({ parameters }) {
      const target = targetOf(parameters);
      return isPrimPath(target) ? { root: target, showIncoming: true } : {};
    },
    update,
    describe: (context) => describe(host, context),
  };
}

function targetOf({ mode, shaderPrimPath, materialPrimPath }: Parameters): string {
  return String(mode === 'edit shader' ? shaderPrimPath : materialPrimPath);
}

function update(transaction: Transaction, previous: Parameters | undefined): void {
  const { id, parameters, incoming } = transaction.node;
  const path = targetOf(parameters);
  const made = previous?.mode === 'create' ? targetOf(previous) : undefined;
  if (parameters.mode !== 'create') {
    if (path !== '' && !isPrimPath(path))
      refuse(`"${String(path)}" is not a prim's path, such as /Looks/Brass.`);
    if (made) removeMaterial(transaction, made);
    return;
  }
  if (!isPrimPath(path) || path === '/') refuse(`"${path}" is not a prim's path, such as /materials/brass.`);

  const isTaken = made === undefined ? transaction.stage.prim(path) : made !== path && incoming.prim(path);
  if (isTaken && made) refuse(`${path} already exists. Choose another path, or the mode "edit interface".`);
  if (isTaken)
    return transaction.nodes.setParameter(
      id,
      'materialPrimPath',
      freePath(transaction, parentPath(path), pathName(path)),
    );
  if (made && made !== path && transaction.prim(made)) {
    defineAncestors(transaction, path);
    transaction.movePrim(made, path);
    removeEmptyAncestors(transaction, made);
  }
  defineMaterial(transaction, path, String(parameters.shaderId));
}

/** With the node's bindings to it, which would otherwise leave their prims without any material. */
function removeMaterial(transaction: Transaction, material: Path): void {
  const unbind = (path: Path): void => {
    const prim = transaction.prim(path);
    prim?.childPaths().forEach(unbind);
    if (prim?.getTargets('material:binding')?.includes(material))
      prim.removeProperty('material:binding').removeSchema('MaterialBindingAPI');
  };
  unbind('/');
  transaction.removePrim(material);
  removeEmptyAncestors(transaction, material);
}

function describe({ shaderDefinitions, selection }: Host, { node, stage }: ParameterContext): FieldGroup[] {
  const { mode } = node.parameters;
  const path = targetOf(node.parameters);
  const target = stage.prim(path);
  const form = (fields: Field[], more: FieldGroup[] = []): FieldGroup[] => [
    { label: 'Node', fields: [{ parameter: 'mode' }, ...fields] },
    ...more.map((group, index) => ({ ...group, collapsed: index > 0 })),
  ];
  const note = (label: string, value: string): Field => ({ label, type: 'string', value });

  if (mode === 'edit shader') {
    const id = target && shaderIdOf(target);
    const fields = [
      { parameter: 'shaderPrimPath' },
      note('Incoming Shader', id ?? 'There is no shader at that path'),
    ];
    return form(fields, target && id ? shaderGroups(shaderDefinitions, target) : []);
  }
  const fields: Field[] = [{ parameter: 'materialPrimPath' }];
  if (!target?.isA('Material'))
    return form([...fields, note('Incoming Material', 'There is no material at that path')]);
  const bind: Field = {
    label: 'Bind to Selection',
    run: (transaction) => bindMaterial(transaction, path, selection.paths()),
  };
  if (mode === 'edit interface') {
    const groups = interfaceGroups(target);
    return form(
      [...fields, bind, ...(groups.length > 0 ? [] : [note('Interface', 'It has no promoted inputs')])],
      groups,
    );
  }
  const options = shaderDefinitions
    .list()
    .flatMap(({ context, name }) => (context === 'surface' ? name : []));
  const shader = stage.prim(surfacePath(path));
  return form(
    [...fields, { parameter: 'shaderId', hints: { options } }, bind],
    shader && shaderGroups(shaderDefinitions, shader),
  );
}
