import { mat4 } from 'footlight/plugin-api';
import { describe, expect, test } from 'vitest';
import { rounded } from '../support/viewport.ts';
import { BALL, BOX, KEY, openGaffer, openShot } from './rig.ts';

const { Viewports } = await import('../../host/viewport/viewports.ts');

const FLOOR = '/World/Props/Floor';

describe('Gaffer', () => {
  test('makes lights under the scope /lights, with the schemas that their definitions ask for', async () => {
    const { engine, edit, menu, stage, offered, value } = await openShot();
    await edit(['nodes.add', 'Gaffer']);
    expect(await menu('Add Light/Environment/Distant')).toEqual(['/lights/distantlight1']);
    expect(stage.prim('/lights').type).toBe('Scope');
    const [spot] = await menu('Add Light/Area/Spot');
    expect(stage.prim(spot).appliedSchemas()).toEqual(expect.arrayContaining(['ShapingAPI', 'ShadowAPI']));
    expect(value(spot, 'inputs:shaping:cone:angle')).toBe(30);
    expect(await menu('Add Light/Geometry/Mesh', [FLOOR])).toEqual([FLOOR]);
    expect(stage.prim(FLOOR).appliedSchemas()).toContain('MeshLightAPI');
    expect(engine.menus.items([]).find(({ shortcut }) => shortcut === 'R').id).toBe('Add Rig');
    expect(offered()).not.toContain('Add Material');
  });

  test('lists only what has to do with lighting, and on request the lights outside its path', async () => {
    const { edit, set, rows, rig, rect, disc } = await openGaffer();
    await edit(['definePrim', '/lights/Card', 'Mesh']);
    const own = ['/lights', rig, rect, disc].map((path) => `N ${path}`);
    expect(rows()).toEqual(own);
    await set('node', 'Show All Lights', true);
    expect(rows()).toEqual(['U /World', `U ${KEY}`, ...own]);
  });

  test('its table edits colour, intensity and exposure', async () => {
    const { set, value, rect } = await openGaffer();
    await set(`row ${rect}`, 'Color', [1, 0.5, 0]);
    await set(`row ${rect}`, 'Intensity', 8);
    await set(`row ${rect}`, 'Exposure', -1);
    const inputs = ['color', 'intensity', 'exposure'].map((name) => value(rect, `inputs:${name}`));
    expect(inputs).toEqual([[1, 0.5, 0], 8, -1]);
  });

  test('solo turns the other lights off, and its end leaves the muted ones muted', async () => {
    const { set, field, value, contents, rig, rect, disc } = await openGaffer();
    const lit = () => [KEY, rect, disc].filter((path) => value(path, 'visibility') !== 'invisible');
    await set(`row ${disc}`, 'Mute', true);
    const muted = contents();
    await set(`row ${rect}`, 'Solo', true);
    expect(lit()).toEqual([rect]);
    expect(field(`row ${KEY}`, 'Mute').shown.value).toBe(false);
    await set(`row ${rect}`, 'Solo', false);
    expect(contents()).toEqual(muted);

    await set(`row ${KEY}`, 'Solo', true);
    await set(`row ${disc}`, 'Mute', false);
    expect(lit()).toEqual([KEY]);
    await set(`row ${rig}`, 'Solo', true);
    expect(lit()).toEqual([KEY, rect, disc]);
  });

  test('places lights where the view is, and exposes those whose brightness is not set', async () => {
    const { engine, services, menu, stage, value, rect } = await openGaffer();
    const id = engine.viewports.open({ width: 400, height: 300 });
    const camera = mat4.multiply(mat4.translation([0, 0, 9]), mat4.rotation([0, 1, 0], 90));
    services.resolve(Viewports).get(id).services.placeCamera(camera, 9);
    await menu('Place Light at View', [rect, KEY]);
    expect(rounded(stage.prim(rect).localToWorld())).toEqual(rounded(camera));
    expect([value(rect, 'inputs:exposure'), value(KEY, 'inputs:exposure')]).toEqual([8, 0]);
  });
});

describe('linking', () => {
  test('incoming links show', async () => {
    const { engine } = await openGaffer();
    const [, shadows] = engine.parameters.read({ of: 'handler', handler: 'linking', path: KEY });
    expect(shadows.fields.find(({ label }) => label === 'Excludes')).toMatchObject({
      source: 'incoming',
      shown: { paths: [FLOOR] },
    });
  });

  test('an expression counts only without Include Root and without paths', async () => {
    const { engine, set, field, stage, menu, rect } = await openGaffer();
    const form = `linking ${rect}`;
    const reached = () =>
      [BALL, BOX].filter((path) => stage.collection(`${rect}.collection:lightLink`).contains(path));
    await set(form, 'Expression (ignored)', '//Box');
    expect(reached()).toEqual([BALL, BOX]);
    await set(form, 'Excludes', ['/World/Props']);
    expect(reached()).toEqual([BALL]);
    await engine.parameters.reset(field(form, 'Excludes').address);
    await set(form, 'Include Root', false);
    expect(field(form, 'Expression').source).toBe('local');
    expect(reached()).toEqual([BOX]);
    engine.selection.set([rect, BALL]);
    await set(form, 'Light Link Only to Selection');
    expect(reached()).toEqual([BALL]);
    expect(await menu('Select Collection/lightLink', [rect])).toEqual([BALL]);
  });
});

describe('Material', () => {
  test('creates a material, binds it, and takes the binding along when its path changes', async () => {
    const { engine, edit, set, stage, value } = await openShot();
    await edit(['nodes.add', 'Material']);
    await set('node', 'Diffuse Color', [1, 0, 0]);
    await expect(set('node', 'Bind to Selection')).rejects.toThrow('Select the geometry');
    engine.selection.set([BALL]);
    await set('node', 'Bind to Selection');
    await set('node', 'Material', '/Looks/Red');
    expect(stage.prim(BALL).targets('material:binding')).toEqual(['/Looks/Red']);
    expect(stage.prim(BALL).appliedSchemas()).toContain('MaterialBindingAPI');
    expect(value('/Looks/Red/surface', 'inputs:diffuseColor')).toEqual([1, 0, 0]);
    expect(stage.prim('/materials')).toBeUndefined();
    await expect(set('node', 'Material', '/World/Oak')).rejects.toThrow('/World/Oak already exists');
  });

  test('a second node makes a material of its own', async () => {
    const { edit, stage } = await openShot();
    await edit(['nodes.add', 'Material'], ['nodes.add', 'Material']);
    expect(stage.prim('/materials').childPaths()).toEqual(['/materials/material1', '/materials/material2']);
  });

  test('edits a shader that comes in, or an interface', async () => {
    const { edit, set, field, value, own } = await openShot();
    await edit(['nodes.add', 'Material']);
    await set('node', 'Mode', 'edit shader');
    expect(own('/').childPaths()).toEqual([]);
    await set('node', 'Shader', '/World/Oak/Surface');
    expect(field('node', 'Incoming Shader').shown.value).toBe('UsdPreviewSurface');
    expect(field('node', 'Roughness')).toMatchObject({ source: 'incoming', shown: { value: 0.75 } });
    await set('node', 'Roughness', 0.25);
    expect(value('/World/Oak/Surface', 'inputs:roughness')).toBe(0.25);

    await set('node', 'Mode', 'edit interface');
    await set('node', 'Material', '/World/Oak');
    await set('node', 'Age', 9);
    expect(value('/World/Oak', 'inputs:age')).toBe(9);
  });

  test('a SuperLayer adds one from its menu, and binds one that is selected', async () => {
    const { menu, stage } = await openShot();
    const [material] = await menu('Add Material');
    await menu('Bind material1 to Selection', [BOX, material]);
    expect(stage.prim(BOX).targets('material:binding')).toEqual([material]);
  });
});

test('a script does what the menus and the fields do, as one undo step', async () => {
  const { engine, edit, value, stage } = await openShot();
  const key = '/rigs/key';
  await edit(
    ['nodes.add', 'Gaffer'],
    ['nodes.setParameter', 'Gaffer', 'primPath', '/rigs'],
    ['menu', 'Add Light/Area/Rect'],
    ['menu', 'Rename', ['/rigs/rectlight1'], 'key'],
    ['field', 'shader', key, 'Intensity', 12],
    ['field', 'row', key, 'Solo', true],
    ['menu', 'Aim at Last Selected', [key, BALL]],
  );
  expect([value(key, 'inputs:intensity'), value(KEY, 'visibility')]).toEqual([12, 'invisible']);
  await expect(edit(['menu', 'Add Sun'])).rejects.toThrow('On offer: Add Light/Area/Rect');
  await expect(edit(['field', 'row', key, 'Size', 1])).rejects.toThrow('It has: Mute, Solo, Color');
  await engine.document.undo();
  expect(stage.prim('/rigs')).toBeUndefined();
});
