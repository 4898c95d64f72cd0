import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createTestDatabase, seedProject } from '../../../packages/store/test/database.ts';
import { runJob } from '../src/run-job.ts';
import { DEFAULT_CAPS } from '../src/sandbox/caps.ts';
import { createSandboxLauncher } from '../src/sandbox/launch.ts';
import { SnapshotCache } from '../src/snapshots/cache.ts';
import { storeSnapshot, tar } from './snapshots.ts';

/** Stands where the supervisor does, so that the suite has every power that a process in the sandbox can have. */
const SUPERVISOR = `
  import fs from 'node:fs';
  import net from 'node:net';
  import os from 'node:os';
  import processes from 'node:child_process';
  const say = (value) => fs.writeSync(1, JSON.stringify({ type: 'unsearchable', name: JSON.stringify(value), reason: '' }) + '\\n');
  const attempt = (step) => { try { step(); return 'allowed'; } catch (error) { return error.code ?? 'failed'; } };
  const stay = () => setTimeout(() => {}, 120_000);
  Object.assign(globalThis, { fs, net, os, processes, say, attempt, stay });
  await import(process.cwd() + '/suite.mjs');
`;

/** Runs scripts in the real sandbox. What a script passes to `say` comes back in `said`. */
export async function createSuiteRunner() {
  const { database, url, drop } = await createTestDatabase();
  const { projectId } = await seedProject(database);
  const folder = mkdtempSync(join(tmpdir(), 'longcheck-test-sandbox-'));
  const runtime = mkdtempSync(join(folder, 'runtime-'));
  chmodSync(runtime, 0o755);
  writeFileSync(join(runtime, 'supervisor.mjs'), SUPERVISOR);
  const cache = new SnapshotCache(database, folder, Infinity);
  const archive = await tar([{ name: 'index.js', content: 'installed' }]);

  async function run(
    script,
    { caps = {}, maxSeconds = 150, create = createSandboxLauncher, copied = true, onSaid = () => {} } = {},
  ) {
    const paths = { 'suite.mjs': script, 'src/own.js': 'own', 'node_modules/tool': { archive } };
    const launcher = create({ runtime, folder, caps: { ...DEFAULT_CAPS, ...caps } });
    const stop = new AbortController();
    const said = [];
    return cache.use(await storeSnapshot(database, projectId, paths), async (snapshot) => {
      const end = await runJob({
        launcher,
        snapshot: copied ? snapshot : { ...snapshot, copied: undefined },
        job: { mode: 'list', file: 'suite.mjs' },
        maxSeconds,
        signal: stop.signal,
        async record(events) {
          said.push(
            ...events.map((event) => (event.type === 'unsearchable' ? JSON.parse(event.name) : event)),
          );
          onSaid(stop);
        },
      });
      return { end, said, files: join(snapshot.folder, 'files') };
    });
  }

  async function close() {
    await drop();
    rmSync(folder, { recursive: true });
  }
  return { run, close, folder, runtime, databaseUrl: url };
}
