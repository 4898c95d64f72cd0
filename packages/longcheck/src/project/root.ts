import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, join } from 'node:path';
import picomatch from 'picomatch';
import { relativePath } from '@longcheck/protocol/property-names';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import { workspacePatterns } from '@longcheck/runners/workspaces';
import { isRecord, readJson } from '../local/files.ts';

export const CONFIG_FILE = 'longcheck.config.json';

export function isWithin(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

export function readPackage(folder: string): Record<string, unknown> {
  const path = join(folder, 'package.json');
  const manifest = existsSync(path) ? readJson(path) : undefined;
  return isRecord(manifest) ? manifest : {};
}

function isWorkspaceMember(top: string, folder: string): boolean {
  const matches = (glob: string): boolean => {
    const tidy = glob.replace(/^!?(?:\.\/)?/, '');
    return tidy !== '' && picomatch.isMatch(relativePath(top, folder), tidy);
  };
  const matching = workspacePatterns(top, readPackage(top)).filter(matches);
  return matching.length > 0 && !matching.some((glob) => glob.startsWith('!'));
}

/** The top of the npm, pnpm or Yarn workspace that the package belongs to, or else the package itself. */
export function findWorkspace(folder: string): string {
  return (
    foldersUpFrom(folder)
      .slice(1)
      .find((top) => isWorkspaceMember(top, folder)) ?? folder
  );
}

/**
 * Test files are named relative to this folder, so it must not depend on which package of a workspace a command
 * starts in. A config file makes its own folder a project.
 */
export function findRoot(from: string): string {
  const start = realpathSync(from);
  const hasConfig = (folder: string): boolean => existsSync(join(folder, CONFIG_FILE));
  const nearest = foldersUpFrom(start).find(
    (folder) => hasConfig(folder) || existsSync(join(folder, 'package.json')),
  );
  if (nearest === undefined) {
    return start;
  }
  return hasConfig(nearest) ? nearest : findWorkspace(nearest);
}
