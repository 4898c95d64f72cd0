import type { Manifest } from '@longcheck/protocol/snapshot';
import { SliceRefusal } from '../refusal.ts';

export type Platform = Manifest['platform'];

export const HERE: Platform = { os: process.platform, arch: process.arch, node: process.versions.node };

/** A function that is missing here would show as a failure of the suite, and be false. */
export function requireNode(built: Platform): void {
  if (Number.parseInt(built.node) > Number.parseInt(HERE.node)) {
    throw new SliceRefusal(
      `The snapshot was made with Node ${built.node}, and this worker has the older Node ${HERE.node}. ` +
        `Upload with Node ${Number.parseInt(HERE.node)}, or have the workers run a newer one.`,
    );
  }
}
