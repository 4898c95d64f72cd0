import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RunLimits } from '@longcheck/harness/replay/store';
import { parse } from 'jsonc-parser';
import { CONFIG_FILE } from '../project/root.ts';
import { decodeText } from './decode.ts';
import { profileNamed } from './profiles.ts';
import type { Config } from './schema.ts';

function positive(value: unknown): number | undefined {
  return typeof value === 'number' && value > 0 ? value : undefined;
}

/** The only settings that an ordinary test run needs. The commands report a faulty config; a test run goes on. */
export function readRunLimits(root: string, profileName: string | undefined): RunLimits {
  try {
    const config = parse(decodeText(readFileSync(join(root, CONFIG_FILE)))) as Config;
    const { hangSeconds, memoryMegabytes } = { ...config, ...profileNamed(config, profileName ?? '') };
    return { hangSeconds: positive(hangSeconds), memoryMegabytes: positive(memoryMegabytes) };
  } catch {
    return {};
  }
}
