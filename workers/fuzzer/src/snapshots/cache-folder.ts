import { lstat, mkdir, mkdtemp, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';

const madeHere = new Set<string>();

/** Makes a private folder in `parent`, and removes those that killed workers left there. */
export async function makeCacheFolder(parent: string): Promise<string> {
  const prefix = `longcheck-snapshots-${hostname()}-`;
  await mkdir(parent, { recursive: true, mode: 0o700 });
  const folder = await mkdtemp(join(parent, `${prefix}${process.pid}-`));
  madeHere.add(folder);
  for (const name of await readdir(parent)) {
    const path = join(parent, name);
    const owner = name.startsWith(prefix) ? /^(\d+)-\w{6}$/.exec(name.slice(prefix.length))?.[1] : undefined;
    if (
      owner !== undefined &&
      !madeHere.has(path) &&
      !isAnotherProcess(Number(owner)) &&
      (await isOurs(path))
    ) {
      await rm(path, { recursive: true, force: true }).catch(() => {});
    }
  }
  return folder;
}

/** In a container, a worker that starts again has the same process id as before. */
function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

async function isOurs(path: string): Promise<boolean> {
  return (await lstat(path).catch(() => undefined))?.uid === process.getuid?.();
}
