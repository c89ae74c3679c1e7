// node dress.mjs SHOT: converts a prop, puts it in the shot, brightens the lights, saves, and renders.
import { startFootlight } from 'footlight';

const footlight = await startFootlight();
try {
  const decorators = await footlight.list('decorators', { locationType: 'polymesh' });
  console.log(`Converting with ${decorators.map(({ name }) => name).join(', ')}`);
  await footlight.convert('wedge.obj', 'wedge.usdc');

  await footlight.open(process.argv[2]);
  await footlight.edit('Add the wedge', [
    ['definePrim', '/World/Wedge', 'Xform'],
    ['addReference', '/World/Wedge', { assetPath: `${process.cwd()}/wedge.usdc` }],
  ]);
  await footlight.edit('Place the wedge', [['translate', ['/World/Wedge'], [0, 0, 2]]]);

  const lights = (await footlight.paths()).filter((path) => path.startsWith('/World/Lights/'));
  await footlight.edit(
    'Brighten',
    lights.map((path) => ['setValue', path, 'inputs:exposure', 1]),
  );

  await footlight.render('dressed.png', { camera: '/World/Camera', width: 240 });
  console.log(`Saved ${await footlight.save('dressed.usda')}`);
} finally {
  footlight.dispose();
}
