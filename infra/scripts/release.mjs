// Builds the last release from git history, with its own lock file, for the tests of compatibility.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ROOT } from './set-up.mjs';

export const RELEASE = '21c5454';

const PACKAGES = join(ROOT, 'node_modules/.cache/longcheck-release', RELEASE);
const CLIENT_WORKSPACES = ['longcheck', 'harness', 'kit', 'protocol', 'engine'];

export const NO_RELEASE = `the tests of the released client, which need commit ${RELEASE}. In a shallow clone, run: git fetch --unshallow`;

/** False in a shallow clone, and in a copy with no history. */
export function hasRelease() {
  return (
    existsSync(PACKAGES) ||
    spawnSync('git', ['cat-file', '-e', `${RELEASE}^{commit}`], { cwd: ROOT }).status === 0
  );
}

/** Writes the release's source to a new temporary folder, and runs each npm command there. */
export function buildRelease(...commands) {
  if (!hasRelease()) {
    throw new Error(`This clone cannot run ${NO_RELEASE}`);
  }
  const cwd = mkdtempSync(join(tmpdir(), 'longcheck-release-'));
  const input = execFileSync('git', ['archive', RELEASE], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd, input });
  const env = { ...process.env, INIT_CWD: cwd };
  for (const command of commands) {
    execFileSync('npm', [...command, '--no-audit', '--no-fund'], { cwd, env, stdio: 'pipe' });
  }
  return cwd;
}

/** A folder with the released client and the fast-check of its day, to copy into a project's `node_modules`. */
export function releasedPackages() {
  if (existsSync(PACKAGES)) {
    return PACKAGES;
  }
  console.error(`Building the client of ${RELEASE}.`);
  const workspaces = CLIENT_WORKSPACES.map((name) => `--workspace=packages/${name}`);
  const source = buildRelease(
    [
      'ci',
      '--include=dev',
      '--prefer-offline',
      '--ignore-scripts',
      '--include-workspace-root',
      ...workspaces,
    ],
    ['run', 'build:client'],
  );
  mkdirSync(dirname(PACKAGES), { recursive: true });
  const draft = mkdtempSync(`${PACKAGES}-`);
  for (const name of ['fast-check', 'pure-rand']) {
    cpSync(join(source, 'node_modules', name), join(draft, name), { recursive: true });
  }
  for (const name of ['package.json', 'dist']) {
    cpSync(join(source, 'packages/longcheck', name), join(draft, 'longcheck', name), { recursive: true });
  }
  rmSync(source, { recursive: true });
  renameSync(draft, PACKAGES);
  return PACKAGES;
}
