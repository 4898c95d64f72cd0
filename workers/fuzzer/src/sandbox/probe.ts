import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Manifest } from '@longcheck/protocol/snapshot';
import { describeLayout } from '../snapshots/layout.ts';
import type { Launcher } from './launch.ts';

const MANIFEST: Manifest = {
  version: 1,
  root: '',
  platform: { os: '', arch: '', node: '' },
  entries: [{ type: 'file', path: 'file', hash: '', size: 0, executable: false }],
};
const PROGRAM = "require('fs').readdirSync(process.argv[1]); console.log('ready'); process.stdin.resume()";
const RETRIES = 20;
const RETRY_MILLISECONDS = 25;

/** Starts Node in a real sandbox and measures it. Returns what is wrong, if anything. */
export async function probeSandbox(launcher: Launcher, folder: string): Promise<string | undefined> {
  if (process.platform !== 'linux') {
    return 'bubblewrap runs only on Linux';
  }
  await mkdir(join(folder, 'probe/files'), { recursive: true });
  await writeFile(join(folder, 'probe/files/file'), '');
  const snapshot = await describeLayout(MANIFEST, join(folder, 'probe'));
  const launched = launcher.launch(snapshot, '', (runtime) => ['-e', PROGRAM, runtime]);
  const { child } = launched;
  let errors = '';
  let measured = false;
  child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
  child.stdin.on('error', () => {});
  // The sandbox's process id comes by another pipe, which may be read after this one.
  const measure = (attemptsLeft: number): void => {
    measured = launched.measure() !== undefined;
    if (measured || attemptsLeft === 0) {
      child.stdin.end();
    } else {
      setTimeout(measure, RETRY_MILLISECONDS, attemptsLeft - 1);
    }
  };
  child.stdout.once('data', () => measure(RETRIES));
  return new Promise((resolve) => {
    child.on('error', () => resolve('bubblewrap is not installed: `apt-get install bubblewrap`'));
    child.on('close', () => {
      const said = errors.trim().slice(0, 500) || 'the worker cannot see into it through /proc';
      resolve(measured ? undefined : `it needs bubblewrap 0.8 or later and user namespaces (${said})`);
    });
  });
}
