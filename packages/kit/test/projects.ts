import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { repository, temporaryFolder } from '../../longcheck/test/support/project.ts';

export const toolchain = (name) => join(repository, 'packages/harness/test/toolchains', name);

/**
 * A project with the packages that are installed in `from`, and with `others` from elsewhere. The client is
 * a copy and not a link, so that it finds this project's fast-check.
 */
export function projectWith(from, others = {}) {
  const project = temporaryFolder();
  const installed = readdirSync(join(from, 'node_modules')).filter(
    (name) => !name.startsWith('.') && name !== 'longcheck',
  );
  const packages = { ...Object.fromEntries(installed.map((name) => [name, from])), ...others };
  for (const [name, folder] of Object.entries(packages)) {
    if (folder !== undefined) project.link(`node_modules/${name}`, join(folder, 'node_modules', name));
  }
  for (const name of ['package.json', 'dist']) {
    cpSync(join(repository, 'packages/longcheck', name), join(project.path, 'node_modules/longcheck', name), {
      recursive: true,
    });
  }
  return project;
}

export function copyInto(project, from, to = '.') {
  const filter = (path) => !/\/(node_modules|\.longcheck)$/.test(path);
  cpSync(join(repository, from), join(project.path, to), { recursive: true, filter });
  return project;
}

export const tsc = (project) => project.run([process.execPath, 'node_modules/typescript/bin/tsc', '-p', '.']);
export const VITEST = [
  process.execPath,
  'node_modules/vitest/vitest.mjs',
  'run',
  '--maxWorkers=1',
  '--testTimeout=180000',
];
