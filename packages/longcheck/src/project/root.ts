import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import picomatch from 'picomatch';
import { isRecord, readJson } from '../local/files.ts';

export const CONFIG_FILE = 'longcheck.config.json';

/** The folder and all that hold it, innermost first. */
export function ancestorsOf(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)];
}

export function relativePath(from: string, to: string): string {
  return relative(from, to).replaceAll(sep, '/');
}

export function isWithin(folder: string, path: string): boolean {
  const way = relativePath(folder, path);
  return way !== '..' && !way.startsWith('../') && !isAbsolute(way);
}

export function readPackage(folder: string): Record<string, unknown> {
  const path = join(folder, 'package.json');
  const manifest = existsSync(path) ? readJson(path) : undefined;
  return isRecord(manifest) ? manifest : {};
}

/** Reads the one list that matters, because a YAML parser would slow down every ordinary test process. */
function pnpmWorkspaces(folder: string): string[] {
  const path = join(folder, 'pnpm-workspace.yaml');
  const text = existsSync(path) ? readFileSync(path, 'utf8').replace(/(?:^|\s)#.*/g, '') : '';
  const [, flow, block] = /^\ufeff?packages:\s*(?:\[([^\]]*)\]|((?:\s*-.*)+))/m.exec(text) ?? [];
  const items = flow?.split(',') ?? block?.split('\n').map((line) => line.replace(/^\s*-/, '')) ?? [];
  return items.map((item) => item.trim().replace(/^['"]|['"]$/g, ''));
}

function isWorkspaceMember(top: string, folder: string): boolean {
  const { workspaces } = readPackage(top);
  const declared: unknown = isRecord(workspaces) ? workspaces.packages : workspaces;
  const globs = [...(Array.isArray(declared) ? declared.map(String) : []), ...pnpmWorkspaces(top)];
  const matches = (glob: string): boolean => {
    const tidy = glob.replace(/^!?(?:\.\/)?|\/$/g, '');
    return tidy !== '' && picomatch.isMatch(relativePath(top, folder), tidy);
  };
  const matching = globs.filter(matches);
  return matching.length > 0 && !matching.some((glob) => glob.startsWith('!'));
}

/** The top of the npm, pnpm or Yarn workspace that the package belongs to, or else the package itself. */
export function findWorkspace(folder: string): string {
  return (
    ancestorsOf(folder)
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
  const nearest = ancestorsOf(start).find(
    (folder) => hasConfig(folder) || existsSync(join(folder, 'package.json')),
  );
  if (nearest === undefined) {
    return start;
  }
  return hasConfig(nearest) ? nearest : findWorkspace(nearest);
}
