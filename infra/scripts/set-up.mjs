// What `npm start` and `npm test` do first. This file runs before any install.
import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');

/** Runs a step, and ends this process with its status if it fails. */
export function runStep(program, parameters, options = {}) {
  const { status, error } = spawnSync(program, parameters, { cwd: ROOT, stdio: 'inherit', ...options });
  if (status !== 0) {
    console.error(`\`${[program, ...parameters].join(' ')}\` failed.`, error?.message ?? '');
    process.exit(status ?? 1);
  }
}

/** Installs a folder's packages, unless they are as new as its lock file. */
export function installPackages(folder = '.') {
  const cwd = join(ROOT, folder);
  const changedAt = (path) => statSync(join(cwd, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
    console.error(`Installing the packages of ${folder === '.' ? 'Longcheck' : folder}.`);
    runStep('npm', ['ci', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund'], { cwd });
  }
}

/** Turbo builds only what changed. Its report is shown only if it fails. */
export function buildAll() {
  console.error('Building what has changed.');
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(import.meta.dirname, 'build.mjs')], {
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status !== 0) {
    console.error(`${stdout}${stderr}The build failed.`);
    process.exit(status ?? 1);
  }
}
