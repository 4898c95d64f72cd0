import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { CONFIG_FILE } from '../project/root.ts';
import { decodeText } from './decode.ts';
import { profileNamed } from './profiles.ts';
import type { Config } from './schema.ts';

/** The one setting that an ordinary test run needs. The commands report a faulty config; a test run goes on. */
export function readHangSeconds(root: string, profileName: string | undefined): number | undefined {
  try {
    const config = parse(decodeText(readFileSync(join(root, CONFIG_FILE)))) as Config;
    const seconds = profileNamed(config, profileName ?? '')?.hangSeconds ?? config.hangSeconds;
    return typeof seconds === 'number' && seconds > 0 ? seconds : undefined;
  } catch {
    return undefined;
  }
}
