import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Reads the one list that matters, because a YAML parser would slow down every ordinary test process. */
function pnpmWorkspaces(folder: string): string[] {
  const path = join(folder, 'pnpm-workspace.yaml');
  const text = existsSync(path) ? readFileSync(path, 'utf8').replace(/(?:^|\s)#.*/g, '') : '';
  const [, flow, block] = /^\ufeff?packages:\s*(?:\[([^\]]*)\]|((?:\s*-.*)+))/m.exec(text) ?? [];
  const items = flow?.split(',') ?? block?.split('\n').map((line) => line.replace(/^\s*-/, '')) ?? [];
  return items.map((item) => item.trim().replace(/^['"]|['"]$/g, ''));
}

/** The globs for the folders of the npm, Yarn or pnpm workspaces under `top`, whose `package.json` is given. */
export function workspacePatterns(top: string, { workspaces }: Readonly<Record<string, unknown>>): string[] {
  const declared: unknown = Array.isArray(workspaces)
    ? workspaces
    : (Object(workspaces) as { packages?: unknown }).packages;
  return [...(Array.isArray(declared) ? declared.map(String) : []), ...pnpmWorkspaces(top)]
    .map((glob) => glob.replace(/\/$/, ''))
    .filter((glob) => glob !== '');
}
