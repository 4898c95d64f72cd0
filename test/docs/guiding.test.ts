import { chmodSync, cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { followPage, installFastCheck, repository, temporaryFolder } from './transcript.ts';

test('target, event and note do what docs/guiding.md shows', async () => {
  const project = temporaryFolder();
  writeFileSync(join(project, 'package.json'), '{ "type": "module", "scripts": { "test": "node --test" } }');
  installFastCheck(project);
  const modules = join(project, 'node_modules');
  for (const name of ['package.json', 'dist']) {
    cpSync(join(repository, 'packages/longcheck', name), join(modules, 'longcheck', name), {
      recursive: true,
    });
  }
  mkdirSync(join(modules, '.bin'));
  symlinkSync('../longcheck/dist/cli.js', join(modules, '.bin/longcheck'));
  chmodSync(join(modules, '.bin/longcheck'), 0o755);

  await followPage(readFileSync(join(repository, 'docs/guiding.md'), 'utf8'), project);
});
