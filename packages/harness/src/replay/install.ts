import { realpathSync } from 'node:fs';
import { fastCheckRewriter } from '../hook/fast-check-patch.ts';
import { installHook } from '../hook/install.ts';
import { noticeLateSetUp } from './late-set-up.ts';
import { ReplayListener } from './listener.ts';
import type { ReplayStore } from './store.ts';

/**
 * Switches replay on for every copy of fast-check that this process or thread loads from now on. It must run
 * in Node's main realm, where `canInstallHook` allows it. `runtime` is the folder of the built harness.
 */
export function installReplay(store: ReplayStore, runtime: string): void {
  let root: string | undefined;
  installHook({
    root: () => (root ??= realpathSync(store.root)),
    runtime,
    rewriter: fastCheckRewriter,
    onStart: noticeLateSetUp,
    listener: new ReplayListener({ store, runtime, knownOnlyWarns: process.env.LONGCHECK_KNOWN === 'warn' }),
  });
}
