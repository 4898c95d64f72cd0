import { delimiter, join } from 'node:path';
import { withPreload } from '@longcheck/runners/environment';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import { runInForeground } from '../child.ts';
import { findRoot } from '../project/root.ts';
import { builtFile } from '../project/runtime.ts';
import { ProjectStore } from '../replay/project-store.ts';
import { RUN_VARIABLE, TestRun } from '../replay/test-run.ts';

/** Gives the command's own exit status. */
export function test(command: readonly string[]): Promise<number> {
  const cwd = process.cwd();
  const programs = foldersUpFrom(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  const pathVariable = Object.keys(process.env).find((name) => /^(?:PATH|Path)$/.test(name)) ?? 'PATH';
  const path = [...programs, process.env[pathVariable]].filter(Boolean).join(delimiter);
  const run = TestRun.begin(findRoot(cwd));
  const env = { ...process.env, [pathVariable]: path, [RUN_VARIABLE]: run.ticket };
  new ProjectStore(run.home, run, env).connect();
  return runInForeground({ command, cwd, env: withPreload(env, builtFile('replay.cjs')) });
}
