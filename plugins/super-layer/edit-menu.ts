import {
  childPath,
  freePath,
  hasPathPrefix,
  isPrimPath,
  type MenuEntry,
  type NodeView,
  parentPath,
  type Path,
  pathName,
  refuse,
  type Transaction,
} from 'footlight/plugin-api';

export const MAKE_INTERACTIVE = 'customData:footlight:makeInteractive';

export const editMenu: MenuEntry = {
  name: 'superLayer.edit',
  order: 400,
  nodeTypes: ['SuperLayer'],
  items: ({ paths, node }) => [
    {
      label: 'Rename',
      shortcut: 'F2',
      disabled: paths.length !== 1 || !isNew(node, paths[0]),
      prompt: { label: 'Rename', initial: pathName(paths[0] ?? '/') },
      run: (transaction, name) => [rename(transaction, paths[0], name.trim())],
    },
    {
      label: paths.length === 0 || paths.some((path) => isNew(node, path)) ? 'Delete' : 'Delete Edits',
      shortcut: 'Delete',
      disabled: paths.length === 0,
      run: (transaction) => remove(transaction, paths),
    },
  ],
};

export const interactiveMenu: MenuEntry = {
  name: 'superLayer.makeInteractive',
  order: 500,
  items({ paths, stage }) {
    const movable = paths.filter((path) => stage.prim(path)?.isA('Xformable'));
    return [true, false].map((value) => ({
      label: value ? 'Yes' : 'No',
      submenu: ['Make Interactive'],
      disabled: movable.every((path) => stage.prim(path)?.metadata(MAKE_INTERACTIVE) === value),
      run: (transaction) =>
        movable.forEach((path) => transaction.overridePrim(path).setMetadata(MAKE_INTERACTIVE, value)),
    }));
  },
};

/** Whether the node has created the prim. */
function isNew(node: NodeView, path: Path): boolean {
  return Boolean(node.opinions(path)?.type) && !node.incoming.prim(path);
}

function rename(transaction: Transaction, path: Path, name: string): Path {
  if (name === pathName(path)) return path;
  if (name.includes('/') || name === '' || !isPrimPath(childPath('/', name))) {
    refuse(`"${name}" cannot be a prim's name. Use letters, digits and _, and do not start with a digit.`);
  }
  const renamed = freePath(transaction, parentPath(path), name);
  transaction.movePrim(path, renamed);
  const { id, parameters } = transaction.node;
  if (parameters.primPath === path) transaction.nodes.setParameter(id, 'primPath', renamed);
  return renamed;
}

/** Returns the prims that are still there, since they come in. */
function remove(transaction: Transaction, paths: readonly Path[]): Path[] {
  const own = paths.filter((path) => transaction.prim(path));
  if (own.length === 0) {
    refuse(
      `The node "${transaction.node.name}" has no edits on ${paths[0]}, and can delete only its own. To remove a prim that comes in, turn Active off in its Metadata.`,
    );
  }
  for (const path of own) {
    transaction.removePrim(path);
    if (!transaction.stage.prim(path)) forgetFilter(transaction, path);
  }
  return paths.filter((path) => transaction.stage.prim(path));
}

/** Only the lights above a filter forget it. Another light that was pointed to it keeps its relationship. */
function forgetFilter(transaction: Transaction, filter: Path): void {
  for (let path = parentPath(filter); path !== '/'; path = parentPath(path)) {
    const light = transaction.prim(path);
    const targets = light?.getTargets('light:filters') ?? [];
    const kept = targets.filter((target) => !hasPathPrefix(target, filter));
    if (kept.length === targets.length) continue;
    const incoming = transaction.node.incoming.prim(path)?.targets('light:filters') ?? [];
    if (String(kept) === String(incoming)) light?.removeProperty('light:filters');
    else light?.setTargets('light:filters', kept);
  }
}
