import { randomUUID } from 'node:crypto';
import { delimiter, join } from 'node:path';
import { withPreload } from '@longcheck/harness/runners/environment';
import { runInForeground } from '../child.ts';
import { ancestorsOf, findRoot } from '../project/root.ts';
import { builtFile } from '../project/runtime.ts';
import { ProjectStore } from '../replay/project-store.ts';
import { RUN_VARIABLE } from '../replay/test-run.ts';

/** Gives the command's own exit status. */
export function test(command: readonly string[]): Promise<number> {
  const cwd = process.cwd();
  const programs = ancestorsOf(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  const PATH = [...programs, process.env.PATH].join(delimiter);
  const env = { ...process.env, PATH, [RUN_VARIABLE]: randomUUID() };
  // The fetch runs while the command starts.
  new ProjectStore(findRoot(cwd), env).connect();
  return runInForeground({ command, cwd, env: withPreload(env, builtFile('replay.cjs')) });
}
