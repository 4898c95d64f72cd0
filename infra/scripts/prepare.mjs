// npm runs `prepare` when it installs this repository from a git URL, which needs the build, and also after each
// install in a checkout, which does not. Only the first is started from a folder outside the repository.
import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import { buildAll, ROOT } from './set-up.mjs';

if (relative(realpathSync(ROOT), realpathSync(process.env.INIT_CWD ?? ROOT)).startsWith('..')) {
  buildAll();
}
