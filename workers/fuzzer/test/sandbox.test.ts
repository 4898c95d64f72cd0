import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { canTest } from '../../../infra/scripts/tools.mjs';
import { DEFAULT_CAPS } from '../src/sandbox/caps.ts';
import { createPlainLauncher, createSandboxLauncher } from '../src/sandbox/launch.ts';
import { probeSandbox } from '../src/sandbox/probe.ts';
import { createSuiteRunner } from './suite.ts';

const { run, close, folder, runtime, databaseUrl } = await createSuiteRunner();
afterAll(close);

const refusal = (text) => ({ type: 'refused', reason: expect.stringContaining(text) });

function countProcesses(marker) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(marker);
    } catch {
      return false;
    }
  }).length;
}

describe.runIf(canTest('bubblewrap'))('a suite in the sandbox', () => {
  test('passes the probe, which fails where the sandbox cannot be set up', async () => {
    const probe = (more) =>
      probeSandbox(createSandboxLauncher({ runtime, folder, caps: DEFAULT_CAPS, ...more }), folder);
    expect(await probe({})).toBeUndefined();
    expect(await probe({ runtime: join(folder, 'absent') })).toContain('absent');
  });

  test("cannot read the worker's files or another snapshot", async () => {
    const secret = join(folder, 'secret');
    writeFileSync(secret, 'secret', { mode: 0o644 });
    const other = await run('// another snapshot');
    const paths = [secret, join(other.files, 'suite.mjs'), import.meta.filename, 'src/own.js'];
    const script = `say(${JSON.stringify(paths)}.map((path) => attempt(() => fs.readFileSync(path))))`;
    expect((await run(script)).said).toEqual([['ENOENT', 'ENOENT', 'ENOENT', 'allowed']]);
    expect((await run(script, { create: createPlainLauncher })).said).toEqual([paths.map(() => 'allowed')]);
  });

  test("cannot see the worker's environment or processes, and has no powers", async () => {
    vi.stubEnv('WORKER_SECRET', 'hunter2');
    const { said } = await run(`
      const pids = fs.readdirSync('/proc').filter((name) => /^\\d+$/.test(name));
      say(pids.length);
      say(pids.map((pid) => fs.readFileSync('/proc/' + pid + '/environ', 'utf8')).join());
      say([os.userInfo().username, /CapEff:\\s+(\\w+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]]);
      say(processes.spawnSync('unshare', ['--user', 'true']).status);
      fs.writeFileSync('/tmp/mine', '');
    `);
    expect(said).toEqual([2, expect.stringContaining('CI=true'), ['suite', '0000000000000000'], 1]);
    expect(said[1]).not.toContain('hunter2');
  });

  test('cannot reach a server or the database outside, and can use its own loopback', async () => {
    const outside = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
    await once(outside, 'listening');
    onTestFinished(() => void outside.close());
    const script = `
      const reach = (port, host) => new Promise((resolve) => {
        const socket = net.connect(port, host, () => resolve('reached', socket.destroy())).on('error', (error) => resolve(error.code));
      });
      const own = net.createServer((socket) => socket.destroy());
      await new Promise((resolve) => own.listen(0, 'localhost', resolve));
      say([await reach(${outside.address().port}, '127.0.0.1'), await reach(${new URL(databaseUrl).port}, '127.0.0.1'), await reach(own.address().port, 'localhost')]);
      say(Object.keys(os.networkInterfaces()));
      own.close();
    `;
    expect((await run(script)).said).toEqual([['ECONNREFUSED', 'ECONNREFUSED', 'reached'], ['lo']]);
    expect((await run(script, { create: createPlainLauncher })).said[0]).toEqual([
      'reached',
      'reached',
      'reached',
    ]);
  });

  test('can write in its project and its scratch folder, and no later slice sees it', async () => {
    const script = `
      say([fs.readFileSync('src/own.js', 'utf8'), fs.readdirSync('/tmp'), fs.readdirSync('node_modules/.cache')]);
      const write = (path) => attempt(() => fs.writeFileSync(path, 'changed'));
      say(['src/own.js', 'new.txt', os.tmpdir() + '/a', 'node_modules/.cache/a'].map(write));
      say(['node_modules/tool/index.js', '/snapshot/src/own.js', '/opt/longcheck/a', '/a', '/dev/a', '/usr/lib/a'].map(write));
    `;
    const first = await run(script);
    expect(first.said).toEqual([['own', [], []], Array(4).fill('allowed'), Array(6).fill('EROFS')]);
    expect((await run(script)).said).toEqual(first.said);
    expect(readFileSync(join(first.files, 'src/own.js'), 'utf8')).toBe('own');
    expect((await run(script, { copied: false })).said[1]).toEqual(['EROFS', 'EROFS', 'allowed', 'allowed']);
  });

  test.each([
    ['ends', 'process.stdout.write("", () => setTimeout(process.exit, 500))', 'done'],
    ['is released', 'stay()', 'released'],
  ])('leaves no process behind when its slice %s', async (_, rest, type) => {
    const marker = randomUUID();
    const script = `
      const child = processes.spawn('sh', ['-c', 'trap "" TERM HUP; sleep 120; echo ${marker}'], { detached: true, stdio: 'ignore' });
      say(child.pid); ${rest}`;
    const { end, said } = await run(script, { onSaid: (stop) => type === 'released' && stop.abort() });
    expect([end, said]).toEqual([{ type }, [expect.any(Number)]]);
    await expect.poll(() => countProcesses(marker), { timeout: 30_000 }).toBe(0);
  });

  test('is stopped at the memory cap, over all its processes', async () => {
    const holder = 'globalThis.held = Buffer.alloc(200e6, 1); setTimeout(() => {}, 120_000)';
    const script = `for (let count = 0; count < 3; count++) processes.spawn('node', ['-e', '${holder}']);`;
    expect((await run(script, { caps: { memoryMegabytes: 500 } })).end).toEqual(refusal('500 MB of memory'));
  });

  test('cannot hide its memory behind its name', async () => {
    const script = `fs.writeFileSync('/proc/self/comm', '\\rRssAnon: 0'); globalThis.held = Buffer.alloc(300e6, 1); stay()`;
    expect((await run(script, { caps: { memoryMegabytes: 250 } })).end).toEqual(refusal('250 MB of memory'));
  });

  test('is stopped at the cap on processes', async () => {
    const script = `for (let count = 0; count < 30; count++) processes.spawn('sleep', ['120']);`;
    expect((await run(script, { caps: { processes: 16 } })).end).toEqual(refusal('more than 16 processes'));
  });

  test.each([
    ['one file', `attempt(() => fs.writeFileSync('/tmp/a', Buffer.alloc(8e6)))`],
    [
      'several places',
      `for (const place of ['/tmp', '/dev/shm', '.']) fs.writeFileSync(place + '/a', Buffer.alloc(2e6))`,
    ],
    ['empty files', `for (let count = 0; count < 5000; count++) fs.writeFileSync('/tmp/' + count, '')`],
  ])('is stopped at the disk cap by %s, and what fails after that is not reported', async (_, writes) => {
    const script = `${writes}; console.log(JSON.stringify({ type: 'load-error', message: 'ENOSPC', output: '' })); stay()`;
    expect(await run(script, { caps: { diskMegabytes: 4 } })).toMatchObject({
      end: refusal('4 MB of files'),
      said: [],
    });
  });

  test.each([
    [
      'events',
      `for (let count = 0; count < 300; count++) console.log(JSON.stringify({ type: 'unsearchable', name: '1', reason: 'x'.repeat(4000) }))`,
    ],
    ['standard error', `console.error('x'.repeat(2e6))`],
  ])('is stopped at the output cap by %s', async (_, prints) => {
    expect((await run(`${prints}; stay()`, { caps: { outputMegabytes: 1 } })).end).toEqual(
      refusal('more than 1 MB'),
    );
  });

  test('is stopped at its time limit, even in a loop', async () => {
    const { end } = await run('for (const start = Date.now(); Date.now() - start < 120_000; );', {
      maxSeconds: 1,
    });
    expect(end).toEqual({ type: 'died', reason: expect.stringContaining('ran past the 1 s') });
  });

  test.each([
    [`'not JSON'`, 'it is not JSON'],
    [`JSON.stringify({ type: 'failure', propertyId: 1 })`, 'propertyId'],
    [`'['.repeat(5e6)`, 'more than 4000000 values'],
    [`'x'.repeat(70e6)`, 'larger than'],
  ])('has its report refused for %s, and what came before is kept', async (line, message) => {
    const script = `say('before'); console.log(${line}); stay()`;
    expect(await run(script)).toMatchObject({ end: refusal(message), said: ['before'] });
  });

  test('gets a reason when it kills its supervisor', async () => {
    const { end } = await run(`fs.writeSync(2, 'last words'); process.kill(process.pid, 'SIGKILL')`);
    expect(end).toEqual({ type: 'died', reason: expect.stringMatching(/status 137\. last words/) });
  });
});
