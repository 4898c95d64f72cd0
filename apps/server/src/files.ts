import { join } from 'node:path';
import packageJson from '../package.json' with { type: 'json' };

export const VERSION = packageJson.version;

/** What the build puts beside the server's bundle. */
export const FILES = {
  runtime: join(import.meta.dirname, 'runtime'),
  dashboard: join(import.meta.dirname, 'dashboard'),
  quickstart: join(import.meta.dirname, 'quickstart'),
  clientTarball: join(import.meta.dirname, 'longcheck.tgz'),
};
