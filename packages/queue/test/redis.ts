import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { findFreePort } from '../../../apps/server/src/free-port.ts';
import { canTest } from '../../../infra/scripts/tools.mjs';

export const hasRedis = canTest('redis-server');

/** A real Redis on loopback, set up as in production. Call `stop` in `afterAll`. */
export async function startRedis() {
  const folder = await mkdtemp(join(tmpdir(), 'longcheck-test-redis-'));
  const port = await findFreePort();
  let child;

  async function start() {
    const settings = ['--appendonly', 'yes', '--maxmemory-policy', 'noeviction', '--save', ''];
    child = spawn('redis-server', [
      '--port',
      String(port),
      '--bind',
      '127.0.0.1',
      '--dir',
      folder,
      ...settings,
    ]);
    let log = '';
    await new Promise((resolve, reject) => {
      child.on('error', reject).on('exit', () => reject(new Error(`Redis ended:\n${log}`)));
      child.stdout.on(
        'data',
        (text) => (log += text).includes('Ready to accept connections') && resolve(undefined),
      );
    });
  }

  async function kill() {
    if (child.kill('SIGKILL')) {
      await once(child, 'exit');
    }
  }

  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    async restart({ wipe = false } = {}) {
      await kill();
      if (wipe) {
        await rm(join(folder, 'appendonlydir'), { recursive: true, force: true });
      }
      await start();
    },
    async stop() {
      await kill();
      await rm(folder, { recursive: true, force: true });
    },
  };
}
