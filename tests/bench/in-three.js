/** three.js's side in the browser. */

import * as three from 'three';
import { USDLoader } from 'three/addons/loaders/USDLoader.js';
import { finish, pickPoints, SIDE, timeEach } from './measures.js';

function cameraOn(object) {
  const { center, radius } = new three.Box3().setFromObject(object).getBoundingSphere(new three.Sphere());
  const camera = new three.PerspectiveCamera(40, 1, radius / 100, radius * 10);
  camera.position.set(1.7, 1.3, 1.7).multiplyScalar(radius).add(center);
  camera.lookAt(center);
  return camera;
}

function batched(meshes) {
  const total = (count) => meshes.reduce((sum, { geometry }) => sum + count(geometry), 0);
  const vertices = total(({ attributes }) => attributes.position.count);
  const batch = new three.BatchedMesh(
    meshes.length,
    vertices,
    total(({ index }) => index?.count ?? 0),
    meshes[0].material,
  );
  batch.sortObjects = batch.perObjectFrustumCulled = batch.frustumCulled = false;
  for (const { geometry, matrixWorld } of meshes) {
    batch.setMatrixAt(batch.addInstance(batch.addGeometry(geometry)), matrixWorld);
  }
  return batch;
}

/** USDLoader's time grows as the square of a file's prims. Where that is not what is measured, it gets a row at a time. */
async function loadByRows(file) {
  const text = await (await fetch(file)).text();
  const rows = text.match(/^ {4}def "Row.*?^ {4}\}/gms);
  return new three.Group().add(...rows.map((row) => new USDLoader().parse(`#usda 1.0\n${row}\n`)));
}

globalThis.measure = async ({ work, file }) => {
  const renderer = new three.WebGLRenderer({ antialias: true });
  renderer.setSize(SIDE, SIDE);
  const drawn = () => finish(renderer.getContext());
  const lit = (object) => new three.Scene().add(object, new three.DirectionalLight());
  drawn();

  const start = performance.now();
  const model = await (work.length > 0 && file === '/props.usda'
    ? loadByRows(file)
    : new USDLoader().loadAsync(file));
  const [scene, camera] = [lit(model), cameraOn(model)];
  renderer.render(scene, camera);
  drawn();
  const result = { open: [performance.now() - start] };

  const meshes = model.getObjectsByProperty('isMesh', true);
  if (meshes.length === 0) throw new Error(`USDLoader found no mesh in ${file}`);
  const frames = (count, shown, move) =>
    timeEach([...Array(count).keys()], (i) => (move(i / 10), renderer.render(shown, camera)), drawn);
  if (work.includes('pick')) {
    const caster = new three.Raycaster();
    const pick = (x, y) => {
      caster.setFromCamera(new three.Vector2((2 * x) / SIDE - 1, 1 - (2 * y) / SIDE), camera);
      return caster.intersectObject(model)[0];
    };
    Object.assign(result, pickPoints(pick));
  }
  if (work.includes('plainFrame')) result.plainFrame = frames(11, scene, (y) => (meshes[0].position.y = y));
  if (work.includes('frame')) {
    const batch = batched(meshes);
    result.frame = frames(41, lit(batch), (y) =>
      batch.setMatrixAt(0, new three.Matrix4().makeTranslation(0, y, 0)),
    );
  }
  return result;
};
