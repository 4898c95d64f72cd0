import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const TEST_SCRIPT = join(import.meta.dirname, '../../../infra/scripts/test.mjs');

/** `npm test` in CI, on a machine whose only programs are the given shell scripts. It stops before any install. */
function runOnBareMachine(scripts: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-set-up-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  symlinkSync('/usr/bin/env', join(folder, 'env'));
  writeFileSync(join(folder, 'calls'), '');
  for (const [name, script] of Object.entries(scripts)) {
    writeFileSync(join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  const { status, stderr } = spawnSync(process.execPath, [TEST_SCRIPT], {
    env: { PATH: folder, CI: 'true' },
    encoding: 'utf8',
  });
  return { status, stderr, calls: readFileSync(join(folder, 'calls'), 'utf8') };
}

test('with CI=true nothing may be left out, and each missing tool is named with its command', () => {
  const { status, stderr } = runOnBareMachine({});
  expect(status).toBe(1);
  expect(stderr.match(/(?<=sudo apt-get install )\S+/g)).toEqual(['bubblewrap', 'redis-server', 'chromium']);
});

test("what is missing is installed from Debian's packages, and a sandbox that is forbidden is told apart", () => {
  const { stderr, calls } = runOnBareMachine({
    true: '',
    sudo: 'shift; exec "$@"',
    bwrap: 'exit 1',
    'apt-get': 'echo "$@" >>"$PATH/calls"; for last; do :; done; : >"$PATH/$last"',
  });
  expect(calls).toMatch(/^update .*\ninstall .* redis-server\ninstall .* chromium\n$/);
  expect(stderr).toMatch(
    /^Installing Debian's redis-server, chromium\.\n.*need bubblewrap\. Allow user namespaces.*\n$/,
  );
});
