// `npm run package`: writes the tarballs of the client and the server to dist/, or to the folder given.
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { buildAll, installPackages, ROOT, runStep } from './set-up.mjs';

const folder = resolve(process.argv[2] ?? join(ROOT, 'dist'));

installPackages();
buildAll();
mkdirSync(folder, { recursive: true });
console.error(`Writing to ${folder}:`);
const packages = ['--workspace=longcheck', '--workspace=longcheck-server'];
runStep('npm', ['pack', ...packages, `--pack-destination=${folder}`, '--loglevel=error']);
