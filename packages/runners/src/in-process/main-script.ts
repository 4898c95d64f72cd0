import { existsSync, realpathSync } from 'node:fs';
import { sep } from 'node:path';

let resolved: string | undefined;

/** The file that this process or worker thread was started with. It is kept, since tests change `argv`. */
export function mainScript(): string | undefined {
  const script = process.argv[1];
  if (resolved === undefined && script !== undefined && existsSync(script)) {
    resolved = realpathSync(script);
  }
  return resolved;
}

/** The folder of the named package, if this process is one of that package's programs. */
export function programFolder(name: string): string | undefined {
  const script = mainScript() ?? '';
  const inside = `${sep}node_modules${sep}${name}`;
  const at = script.lastIndexOf(inside + sep);
  return at < 0 ? undefined : script.slice(0, at) + inside;
}
