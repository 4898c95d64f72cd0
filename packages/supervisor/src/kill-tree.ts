import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** Kills the process group that `pid` leads and, while `pid` lives, its descendants in other groups. */
export function killTree(pid: number, alive: boolean): void {
  if (process.platform === 'win32') {
    if (alive) {
      spawnSync('taskkill', ['/pid', String(pid), '/t', '/f'], { stdio: 'ignore' });
    }
    return;
  }
  const descendants = alive ? descendantsOf(pid) : [];
  for (const target of [-pid, ...descendants]) {
    try {
      process.kill(target, 'SIGKILL');
    } catch {
      // It has already gone.
    }
  }
}

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ESRCH';
  }
}

/** Empty where there is no /proc. */
function descendantsOf(pid: number): number[] {
  try {
    return readdirSync(`/proc/${pid}/task`)
      .flatMap((thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, 'ascii').match(/\d+/g) ?? [])
      .map(Number)
      .flatMap((child) => [child, ...descendantsOf(child)]);
  } catch {
    return [];
  }
}
