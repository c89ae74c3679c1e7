import { mountApp, mountViewport } from 'footlight';

const element = (id) => document.getElementById(id);

// Add ?app to the page's address for the whole app.
const mount = location.search === '?app' ? mountApp : mountViewport;
const footlight = await mount(element('stage'), { plugins: ['plugins/heavy-to-boxes'] });

// To try the other calls in the browser's console.
window.footlight = footlight;

let selected = [];
footlight.on('selection', (paths) => {
  selected = paths;
  element('status').value = paths.join(', ') || 'Nothing is selected';
});

element('file').onchange = ({ target }) => footlight.open([...target.files]);
element('lift').onclick = () => footlight.edit('Lift', [['translate', selected, [0, 0.5, 0]]]);
element('close').onclick = () => footlight.dispose();
element('save').onclick = async () => {
  // A studio's page would send these to its asset system.
  const files = [...(await footlight.save())];
  element('saved').textContent = files
    .map(([path, bytes]) => `${path}\n${new TextDecoder().decode(bytes)}`)
    .join('\n');
};

await footlight.open('demo/shot.usda');
await footlight.select(['/World/Set/Table']);
