import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, rename, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ensureProject } from '@longcheck/store/access/first-run';
import { secondsFromNow } from '@longcheck/store/access/secrets';
import { createToken, revokeToken } from '@longcheck/store/access/tokens';
import { FILES } from './files.ts';
import type { RunningServer } from './parts.ts';
import { SETTING_NAMES } from './settings.ts';

const DONE_MARK = 'quickstart-uploaded';
const SEARCH_TIME = '1m';
const TOKEN_SECONDS = 3600;

export function needsDemo(dataFolder: string): boolean {
  return !existsSync(join(dataFolder, DONE_MARK));
}

/** Uploads the quickstart project as a user would: a commit, an install, and the client that this server offers. */
export async function uploadDemo(
  { database, lifetime }: RunningServer,
  dataFolder: string,
  url: string,
): Promise<void> {
  const projectId = await ensureProject(database, 'quickstart');
  const expiresAt = secondsFromNow(TOKEN_SECONDS);
  const token = await createToken(database, { projectId, name: 'first start', scope: 'upload', expiresAt });
  const folder = await mkdtemp(join(tmpdir(), 'longcheck-quickstart-'));
  const cwd = join(folder, 'quickstart');
  async function run(program: string, parameters: string[], more = {}): Promise<void> {
    const env = { ...cleanEnvironment(), ...more };
    await promisify(execFile)(program, parameters, { cwd, env, signal: lifetime.stopping });
  }
  try {
    await cp(FILES.quickstart, cwd, { recursive: true });
    await rename(join(cwd, 'lock.json'), join(cwd, 'package-lock.json'));
    await writeFile(join(cwd, '.gitignore'), 'node_modules/\n');
    await run('git', ['init', '--initial-branch=main']);
    await run('git', ['add', '.']);
    await run('git', [
      '-c',
      'user.name=Longcheck',
      '-c',
      'user.email=',
      'commit',
      '-m',
      'Add the checkout and its tests',
    ]);
    await run('npm', [
      'ci',
      '--prefer-offline',
      '--ignore-scripts',
      '--include=dev',
      '--no-audit',
      '--no-fund',
    ]);
    await run('tar', ['-xzf', FILES.clientTarball, '-C', folder]);
    const client = join(folder, 'package/dist/cli.js');
    await run(process.execPath, [client, 'upload', '--time', SEARCH_TIME], {
      LONGCHECK_URL: url,
      LONGCHECK_TOKEN: token.secret,
    });
    await writeFile(join(dataFolder, DONE_MARK), '');
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
    await revokeToken(database, projectId, token.id);
  }
}

/** Without the server's secrets, and without what would make git, npm or the client act on another project. */
function cleanEnvironment(): NodeJS.ProcessEnv {
  const foreign = /^(GIT|CI_|npm_config_(local_prefix|prefix|workspace))/;
  const kept = Object.entries(process.env).filter(
    ([name]) => !SETTING_NAMES.includes(name) && !foreign.test(name),
  );
  return { ...Object.fromEntries(kept), GIT_CONFIG_GLOBAL: '/dev/null' };
}
