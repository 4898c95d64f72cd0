import { join } from 'node:path';

/** The build puts every bundle of the client side by side, so this is `dist/` in each of them. */
export function builtFile(name: string): string {
  return join(import.meta.dirname, name);
}
