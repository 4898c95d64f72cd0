import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { SERVER, startServer } from '../../apps/server/test/server.ts';
import { followPage, installFastCheck, repository, temporaryFolder } from './transcript.ts';

test('the tutorial does what it shows, from install to a fixed failure', async () => {
  const home = temporaryFolder();
  // What `npm start` leaves in a clone: the server's command, running on its default data folder.
  const clone = join(home, 'longcheck');
  mkdirSync(join(clone, 'node_modules/.bin'), { recursive: true });
  writeFileSync(join(clone, 'node_modules/.bin/longcheck-server'), `#!/bin/sh\nexec node '${SERVER}' "$@"`, {
    mode: 0o755,
  });
  const server = await startServer({ data: join(clone, '.longcheck-data') });
  onTestFinished(() => server.stop());
  writeFileSync(join(home, 'gitconfig'), '[user]\nname = Test\nemail = test@example.com\n');
  // With fast-check in place, `npm install` needs only the server.
  const shop = join(home, 'shop');
  installFastCheck(shop);

  const page = readFileSync(join(repository, 'docs/tutorial.md'), 'utf8')
    .replaceAll('http://127.0.0.1:4870', server.url)
    .replace('mkdir ../shop', 'mkdir -p ../shop');
  const output = await followPage(page, clone, {
    GIT_CONFIG_GLOBAL: join(home, 'gitconfig'),
    npm_config_audit: 'false',
    npm_config_update_notifier: 'false',
    npm_config_cache: join(home, 'npm-cache'),
    npm_config_registry: server.url,
  });

  const commits = execFileSync('git', ['rev-list', 'HEAD'], { cwd: shop, encoding: 'utf8' });
  const [fix, bug] = commits.split('\n');
  expect(output).toMatch(new RegExp(`First bad +${bug}\n +Fixed in +${fix}`));
});
