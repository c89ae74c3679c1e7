/** Plugins that go wrong on purpose: each kind of entry, with each way of going wrong. */

export const SCENE = 'def Cube "Box" {}';
export const MODEL = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

/** The body of `misbehave()`, and what the message about it says. What it returns replaces the hook's result. */
export const MISDEEDS = {
  throws: [`throw new Error('no luck');`, /index\.ts:2: .* threw.*: no luck/],
  rejects: [`return (async () => { await null; throw new Error('no luck'); })();`, /threw/],
  loops: ['for (;;);', /ran for more than/],
  'loops inside try': ['for (;;) try { for (;;); } catch {} finally { continue; }', /ran for more than/],
  'loops in a promise chain': ['void (async () => { for (;;) await null; })();', /ran for more than/],
  recurses: ['return misbehave() + 1;', /Maximum call stack/],
  'floods the log': [`for (;;) console.log('spam');`, /logged more than/],
};

/** No loop guard can stop this one. */
export const BACKTRACKS = `/^(a+)+$/.test('a'.repeat(60) + '!');`;

const HALF_EDIT = `transaction.setValue('/Box', 'half', 1, 'int');`;
const DOT = `[api.gizmos.cone([0, 0, 0], [0, 1, 0], 1)]`;

/** `hook` is the statements of the function that the host calls. Those that edit have a `transaction`. */
export const KINDS = {
  filters: (hook) => `host.filters.register({ name: 'x', create: (input) =>
    api.mapPrims(input, (prim) => { ${hook} return prim; }) });`,
  producers: (hook) => `host.producers.register({ name: 'x', create() {
    ${hook} return api.createRetainedScene(); } });`,
  renderDelegates: (hook) => `host.renderDelegates.register({ name: 'x', create: () => ({ sync() {},
    render({ width, height }) { ${hook} return { color: new Uint8ClampedArray(width * height * 4), converged: true }; } }) });`,
  decorators: (hook) =>
    `host.decorators.register({ name: 'x', locationTypes: ['polymesh'], process() { ${hook} } });`,
  importers: (hook) =>
    `host.importers.register({ name: 'x', extensions: ['obj'], priority: 1, read() { ${hook} return {}; } });`,
  helpers: (hook) =>
    `host.helpers.register({ name: 'x', types: ['Beacon'], gizmos() { ${hook} return []; } });`,
  subEngines: (hook) =>
    `host.subEngines.register({ name: 'x', key: 'x', evaluate() { ${hook} return []; } });`,
  manipulators: (hook) => `host.manipulators.register({ name: 'x', matches: () => true, create: () => ({
    gizmos: () => ${DOT}, start: () => ({ update({ transaction }) { ${HALF_EDIT} ${hook} } }) }) });`,
  handles: (hook) => `host.handles.register({ name: 'x', create: () => ({
    gizmos: () => ${DOT}, start: () => ({ update({ transaction }) { ${HALF_EDIT} ${hook} } }) }) });
    host.manipulators.register({ name: 'x', matches: () => true, create: (context) => void context.addHandle('x', 'x') });`,
  parameterHandlers: (
    hook,
  ) => `host.parameterHandlers.register({ name: 'x', label: 'X', appliesTo: () => true,
    describe: () => [{ label: 'X', fields: [{ label: 'Go', run(transaction) { ${HALF_EDIT} ${hook} } }] }] });`,
  menus: (hook) => `host.menus.register({ name: 'x', items: () => [
    { label: 'Go', run(transaction) { ${HALF_EDIT} ${hook} } }] });`,
  nodeTypes: (hook) =>
    `host.nodeTypes.register({ name: 'x', update(transaction) { ${HALF_EDIT} ${hook} } });`,
  commandModes: (hook) => `host.commandModes.register({ name: 'x', class: 'create', create: ({ edit }) => ({
    mouse({ type }) { if (type === 'point') { edit((transaction) => { ${HALF_EDIT} ${hook} }); return 'stop'; } } }) });`,
};

export const isEditing = (kind) => KINDS[kind]('').includes(HALF_EDIT);

/** The activation of a plugin of one kind whose hook does `misdeed`. */
export function offender(kind, misdeed) {
  return `function misbehave() { ${misdeed} }
    ${KINDS[kind]('const result = misbehave(); if (result) return result;')}`;
}

const scene = (reader) => `api.createSceneIndex({ getPrim: () => api.createPrim('Xform'), ${reader} })`;
const DIRTY = `{ type: 'dirtied', path: '/', locators: ['extent'] }`;

/** The bodies of `create`, for filters and producers, with what the message about each says. */
export const SCENE_MISDEEDS = {
  'yields an endless hierarchy': [
    `return ${scene(`getChildPrimPaths: (path) => ['a', 'b', 'c'].map((name) => path.replace(/\\/$/, '') + '/' + name)`)};`,
    /over 1000 prims deep/,
  ],
  'yields an endless hierarchy that is also broad': [
    `return ${scene(`getChildPrimPaths: (path) => Array.from({ length: path.length < 100 ? 1 : 5000 }, (_, i) => api.childPath(path, 'a' + i))`)};`,
    /siblings on the way down/,
  ],
  'is its own child': [`return ${scene(`getChildPrimPaths: () => ['/a']`)};`, /no child of that prim/],
  'sends nonsense as a notice': [
    `const scene = ${scene('getChildPrimPaths: () => []')}; setTimeout(() => scene.notify([7])); return scene;`,
    /a notice must have the type/,
  ],
  'floods notices in one call': [
    `const scene = ${scene('getChildPrimPaths: () => []')};
    setTimeout(() => { for (;;) scene.notify([${DIRTY}]); }); return scene;`,
    /notices a second|ran for more than/,
  ],
  'floods notices from a timer': [
    `const scene = ${scene('getChildPrimPaths: () => []')};
    setInterval(() => scene.notify(Array(2000).fill(${DIRTY}))); return scene;`,
    /notices a second/,
  ],
};

export function sceneOffender(kind, create) {
  return `host.${kind}.register({ name: 'x', create() { ${create} } });`;
}

/** For the kinds whose `offender` hook returns nothing, a hook that does return something. */
export const NONSENSE = {
  decorators: `host.decorators.register({ name: 'x', locationTypes: ['polymesh'],
    process: ({ editLayer, location }) => editLayer.overridePrim(location.path).setAttribute('a', 'int', {}) });`,
  manipulators: `host.manipulators.register({ name: 'x', matches: () => true, create: () => ({ gizmos: () => [42] }) });`,
  handles: KINDS.handles('').replace(DOT, `[{ type: 'lines', points: 'none' }]`),
  parameterHandlers: KINDS.parameterHandlers('').replace(`label: 'Go'`, 'label: 42'),
  menus: KINDS.menus('return [42];'),
  nodeTypes: `host.nodeTypes.register({ name: 'x', tree: () => 42 });`,
  commandModes: KINDS.commandModes('').replace('mouse(', 'mouse: 42, unused('),
};
