import type { Manifest } from '@longcheck/protocol/snapshot';
import { Refusal } from '../refusal.ts';

type Platform = Manifest['platform'];

const HERE: Platform = { os: process.platform, arch: process.arch, node: process.versions.node };

/** A native package or a function that is missing here would show as a failure of the suite, and be false. */
export function requirePlatform(built: Platform, worker = HERE): void {
  if (built.os !== worker.os || built.arch !== worker.arch) {
    throw new Refusal(
      `The snapshot's packages were installed for ${built.os} ${built.arch}, and this worker runs ` +
        `${worker.os} ${worker.arch}. Upload from that platform, for example from CI.`,
    );
  }
  if (Number.parseInt(built.node) > Number.parseInt(worker.node)) {
    throw new Refusal(
      `The snapshot was made with Node ${built.node}, and this worker has the older Node ${worker.node}. ` +
        `Upload with Node ${Number.parseInt(worker.node)}, or have the workers run a newer one.`,
    );
  }
}
