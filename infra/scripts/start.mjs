// `npm start`: sets up what is missing, then becomes `longcheck-server start`. Its arguments go to that command.
import { buildAll, installPackages } from './set-up.mjs';
import { installTools } from './tools.mjs';

installPackages();
buildAll();
installTools(['bubblewrap']);

process.argv.splice(2, 0, 'start');
await import('../../apps/server/dist/main.js');
