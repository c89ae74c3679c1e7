import { describe, expect, test } from 'vitest';
import { convert, failure, TRIANGLE } from './rig.ts';
import { GREEN, RED } from './images.ts';

const OBJ = `# A crate
mtllib old crate.mtl
o Caisse é
v 0 0 0
v 1 0 0
v 1 1 0
v 0 1 0
v 0.5 1.5 0
vt 0 0
vt 1 0
vt 1 1
vn 0 0 1
usemtl Bois usé
f 1/1/1 2/2/1 3/3/1 4/1/1
usemtl Material #25
f 4/1/1 3/2/1 5/3/1
`;
const MTL = `newmtl Bois usé
Kd 0.5 0.25 0
Ns 30
map_Kd -s 2 2 1 -clamp on maps/old wood.png
newmtl Material #25
Kd 1
d 0.5
`;
const crate = (obj = OBJ, mtl = MTL) => ({
  '/crate.obj': obj,
  '/old crate.mtl': mtl,
  '/maps/old wood.png': RED,
});
const clean = await convert(crate());

test('a mesh has its UVs, normals and subsets, and its materials their textures', () => {
  const { prims, prim, get, sourceOf, files, problems } = clean;
  const [mesh, wood] = ['/crate/Caisse_é', '/crate/Materials/Bois_usé'];
  expect(prims).toEqual([
    '/crate Xform',
    `${mesh} Mesh`,
    `${mesh}/Bois_usé GeomSubset`,
    `${mesh}/Material_25 GeomSubset`,
    '/crate/Materials Scope',
    `${wood} Material`,
    '/crate/Materials/Material_25 Material',
  ]);
  expect(prim(mesh).getMetadata('displayName')).toBe('Caisse é');
  expect(get(`${mesh}.faceVertexCounts`)).toEqual([4, 3]);
  expect(get(`${mesh}.faceVertexIndices`)).toEqual([0, 1, 2, 3, 3, 2, 4]);
  expect(get(`${mesh}.primvars:st`)).toEqual([0, 0, 1, 0, 1, 1]);
  expect(get(`${mesh}.primvars:st:indices`)).toEqual([0, 1, 2, 0, 0, 1, 2]);
  expect(get(`${mesh}.primvars:normals`)).toEqual([0, 0, 1]);
  expect(get(`${mesh}.extent`)).toEqual([0, 0, 0, 1, 1.5, 0]);
  expect(get(`${mesh}/Material_25.indices`)).toEqual([1]);
  expect(get(`${mesh}/Bois_usé.material:binding`)).toEqual([wood]);
  expect(get(`${wood}/Surface.inputs:roughness`)).toBe(0.5);
  expect(sourceOf(`${wood}/Surface.inputs:diffuseColor`)).toBe(`${wood}/diffuseColorTexture.outputs:rgb`);
  expect(get(`${wood}/diffuseColorTexture.inputs:file`)).toBe('./model_textures/old wood.png');
  expect(get(`${wood}/diffuseColorTexture.inputs:wrapS`)).toBe('clamp');
  expect(get(`${wood}/stTransform.inputs:scale`)).toEqual([2, 2]);
  expect(get('/crate/Materials/Material_25/Surface.inputs:diffuseColor')).toEqual([1, 1, 1]);
  expect(get('/crate/Materials/Material_25/Surface.inputs:opacity')).toBe(0.5);
  expect(files[0]).toEqual({ path: '/out/model_textures/old wood.png', bytes: RED });
  expect(problems).toEqual([]);
});

describe('a file as exporters write it gives the same result', () => {
  const encoded = (text, encoding) => new Uint8Array(Buffer.from(text, encoding));
  const both = (change) => crate(change(OBJ), change(MTL));
  test.each(
    Object.entries({
      CRLF: both((text) => text.replaceAll('\n', '\r\n')),
      CR: both((text) => text.replaceAll('\n', '\r')),
      'no last line end': both((text) => text.trimEnd()),
      'a byte order mark': both((text) => `\ufeff${text}`),
      'UTF-16': both((text) => encoded(`\ufeff${text}`, 'utf16le')),
      'big-endian UTF-16 without a mark': both(
        (text) => new Uint8Array(Buffer.from(text, 'utf16le').swap16()),
      ),
      'Latin-1': both((text) => encoded(text, 'latin1')),
      'tabs and indents': both((text) =>
        text.replace(/^(\w+) /gm, '  $1\t').replace(/(\d) (?=\d)/g, '$1 \t'),
      ),
      'comments after statements': both((text) => text.replaceAll('\n', ' # note\n')),
      'continued lines': crate(OBJ.replace('2/2/1 ', '2/2/1 \\\n  ').replace('v 1 1', 'v 1\\ \r\n1')),
      'negative indices': crate(OBJ.replace('4/1/1 3/2/1 5/3/1', '-2/-3/-1 -3/-2/-1 -1/-1/-1')),
      'other spellings of numbers': crate(OBJ.replace('0.5 1.5 0', '+.5 15E-1 0. 1.0')),
      'decimal commas': both((text) => text.replace(/(\d)\.(\d)/g, '$1,$2')),
      'faces before their vertices': crate(`${OBJ.replace('v 0.5 1.5 0\n', '')}v 0.5 1.5 0`),
      'a material spelled another way': crate(OBJ.replace('Bois usé', 'Bois\u00a0use\u0301\0')),
      'a quoted library': crate(OBJ.replace('old crate.mtl', '"old crate.mtl"')),
      backslashes: crate(OBJ, MTL.replace('maps/', '.\\maps\\')),
      "another machine's paths": {
        '/crate.obj': OBJ.replace('mtllib ', 'mtllib C:\\Users\\me\\'),
        '/old crate.mtl': MTL.replace('maps/', 'D:\\maps\\'),
        '/old wood.png': RED,
      },
      'a library in another folder': {
        '/crate.obj': OBJ.replace('mtllib ', 'mtllib looks/'),
        '/looks/old crate.mtl': MTL,
        '/looks/maps/old wood.png': RED,
      },
    }),
  )('%s', async (_, files) => {
    const { text, problems } = await convert(files);
    expect(problems).toEqual([]);
    expect(text).toBe(clean.text);
  });
});

test('objects hold their groups, and lines and points are prims of their own', async () => {
  const { prims, get } = await convert({
    '/m.obj': `${TRIANGLE}o car\ng body\nf 1 2 3\ng aerial\nl 1 2 3\nl 3 1\np 2\ng body\nf 3 2 1\n`,
  });
  expect(prims.slice(1)).toEqual([
    '/m/mesh Mesh',
    '/m/car Xform',
    '/m/car/body Mesh',
    '/m/car/aerial BasisCurves',
    '/m/car/aerial_points Points',
  ]);
  expect(get('/m/car/body.faceVertexIndices')).toEqual([0, 1, 2, 2, 1, 0]);
  expect(get('/m/car/aerial.curveVertexCounts')).toEqual([3, 2]);
  expect(get('/m/car/aerial_points.points')).toEqual([1, 0, 0]);
});

test('a scan without faces is a point cloud with its colours', async () => {
  const { get } = await convert({ '/m.obj': 'v 0 0 0 255 0 0\nvn 0 1 0\nv 2 0 0 0 51 0\nvn 1 0 0' });
  expect(get('/m/points.primvars:displayColor')).toEqual([1, 0, 0, 0, 0.2, 0]);
  expect(get('/m/points.primvars:normals')).toEqual([0, 1, 0, 1, 0, 0]);
  expect(get('/m/points.extent')).toEqual([-0.005, -0.005, -0.005, 2.005, 0.005, 0.005]);
});

test('smoothing groups give normals where the file has none', async () => {
  const fold = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\ns 1\nf 1 2 3\nf 2 1 4\ns off\nf 1 3 4\n';
  const { get } = await convert({ '/m.obj': fold });
  const normals = get('/m/mesh.primvars:normals');
  const corners = get('/m/mesh.primvars:normals:indices').map((i) => normals.slice(i * 3, i * 3 + 3));
  const [edge, x, y, z] = [
    [0, 0.70711, 0.70711],
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  expect(corners).toEqual([edge, edge, z, edge, edge, y, x, x, x]);
});

test('textures of the same name are both kept, and a normal map is decoded', async () => {
  const { files, get } = await convert({
    '/m.obj': `mtllib m.mtl\nusemtl a\n${TRIANGLE}`,
    '/m.mtl': 'newmtl a\nmap_Kd one/normal.png\nmap_Bump -bm 1 two/Normal.png',
    '/one/normal.png': RED,
    '/two/Normal.png': GREEN,
  });
  expect(files.slice(0, -1)).toEqual([
    { path: '/out/model_textures/normal.png', bytes: RED },
    { path: '/out/model_textures/Normal_2.png', bytes: GREEN },
  ]);
  const inputs = ['scale', 'bias', 'sourceColorSpace'].map((name) =>
    get(`/m/Materials/a/normalTexture.inputs:${name}`),
  );
  expect(inputs).toEqual([[2, 2, 2, 1], [-1, -1, -1, 0], 'raw']);
});

test('a texture that already lies in the folder of the copies is not written over', async () => {
  const { files, get, sourceOf } = await convert({
    '/m.obj': `mtllib m.mtl\nusemtl a\n${TRIANGLE}`,
    '/m.mtl': 'newmtl a\nmap_Kd a.png\nmap_d -imfchan m out/model_textures/a.png',
    '/a.png': RED,
    '/out/model_textures/a.png': GREEN,
  });
  expect(files[0]).toEqual({ path: '/out/model_textures/a.png', bytes: GREEN });
  expect(get('/m/Materials/a/diffuseColorTexture.inputs:file')).toBe('./model_textures/a_2.png');
  expect(sourceOf('/m/Materials/a/Surface.inputs:opacity')).toMatch(/outputs:a$/);
});

test('what is not converted is reported, with its line', async () => {
  const { problems, files } = await convert({
    '/m.obj': `mtllib a.mtl gone.mtl\nusemtl b\n${TRIANGLE}v 9 9 9\nf 1 2\ncstype bezier\nfrob 1\nfrob 2\n`,
    '/a.mtl': 'newmtl a\nKa 0 0 0\nrefl sky.png\nmap_Kd gone.png\nmap_Ke /secret.txt',
    '/secret.txt': 'not for the output',
  });
  expect(problems).toEqual([
    '/m.obj:8: "f" with fewer than 3 vertices is left out',
    '/m.obj:9: free-form curves and surfaces are not converted',
    '/m.obj:10: unknown statement "frob" (and 1 more like it)',
    '/m.obj:1: there is no material library gone.mtl',
    '/a.mtl:3: "refl" is not converted',
    '/m.obj:2: no material library defines "b"',
    '/m.obj: vertices that nothing uses are left out: 1 of 4',
    '/m.obj: ./gone.png is referred to, but not copied: there is no such file',
    '/m.obj: ./secret.txt is referred to, but not copied: it is neither an image nor a USD file',
  ]);
  expect(files).toHaveLength(1);
});

test.each([
  [`${TRIANGLE}f 1 2 4`, ':5: there is no vertex 4: the file has 3'],
  [`${TRIANGLE}f 1 2 99999999999`, ':5: there is no vertex 99999999999: the file has 3'],
  [`${TRIANGLE}f 0 1 2`, ':5: there is no vertex 0: they count from 1'],
  [`${TRIANGLE}f -1 -2 \\\n-4`, ':5: there is no vertex -4: the file has 3 so far'],
  [`${TRIANGLE}vt 0 0\nf 1/1 2/1 3/2`, ':6: there is no texture coordinate 2: the file has 1'],
  [`${TRIANGLE}f 1 2 x`, ':5: "x" is not an index'],
  [TRIANGLE.replace('1 0 0', '1 nan 0'), ':2: malformed vertex: "nan" is not a number'],
  [TRIANGLE.replace('1 0 0', '1 0'), ':2: malformed vertex: it needs 3 numbers'],
  [TRIANGLE.replace('1 0 0', '1e60 0 0'), ': /m/mesh: points: item 3 is Infinity, not a finite number'],
  ['', ': it has no vertices'],
])('a bad file is refused: %j', async (text, message) => {
  expect(await failure({ '/m.obj': text })).toBe(`InputError: /m.obj${message}`);
});
