// npm runs `prepare` when it installs this repository from a git URL, which needs the build, and also after each
// install in a checkout, which does not. Only the first is started from a folder outside the repository.
import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { buildAll, installPackages, ROOT } from './set-up.mjs';

const { env } = process;
const isGlobal = env.npm_config_global === 'true' || env.npm_config_location === 'global';
const isFromOutside = relative(realpathSync(ROOT), realpathSync(env.INIT_CWD ?? ROOT)).startsWith('..');

if (isGlobal && env._PACOTE_NO_PREPARE_ && env.npm_config_install_links !== 'true') {
  console.error('npm would leave a link to a temporary clone here. Install again with --install-links.');
  process.exit(1);
}
if (isGlobal) {
  // npm installs no development dependencies in the clone of a global package.
  Object.assign(env, {
    npm_config_global: 'false',
    npm_config_location: 'project',
    npm_config_install_links: 'false',
  });
  delete env.npm_config_prefix;
  installPackages();
}
if (isGlobal || isFromOutside) {
  buildAll();
}
