import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** This file and every bundle stand one folder below the package. */
export const benchFolder = fileURLToPath(new URL('..', import.meta.url));
export const casesFolder = join(benchFolder, 'cases');
export const repositoryRoot = join(benchFolder, '..', '..');
export const clientFolder = join(repositoryRoot, 'packages', 'longcheck');
export const clientCommand = join(clientFolder, 'dist', 'cli.js');

/** Runs npm quietly. A failure throws, with npm's own words. */
export function npm(args: readonly string[], cwd: string): void {
  execFileSync('npm', args, { cwd, stdio: 'pipe', shell: process.platform === 'win32' });
}

export function buildClient(): void {
  npm(['run', 'build:client'], repositoryRoot);
}

/** Runs git whatever the user's own identity and signing, and returns what it prints. */
export function git(cwd: string, words: readonly string[], env = process.env): string {
  const settings = ['user.name=Story', 'user.email=story@example.com', 'commit.gpgsign=false'];
  const flags = settings.flatMap((setting) => ['-c', setting]);
  return execFileSync('git', [...flags, ...words], { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}
