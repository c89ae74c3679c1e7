import { connectServer } from './server-client.ts';

const { file } = await connectServer(location.href).call('session');
document.body.textContent = file ?? '';
