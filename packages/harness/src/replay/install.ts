import { realpathSync } from 'node:fs';
import { fastCheckRewriter } from '../hook/fast-check-patch.ts';
import { canInstallHook, installHook } from '../hook/install.ts';
import type { Rewriter } from '../hook/rewriter.ts';
import { noticeLateSetUp } from './late-set-up.ts';
import { ReplayListener, type WarmListener } from './listener.ts';
import type { ReplayStore } from './store.ts';

/** What makes a later process start sooner. */
export interface ReplayCaches {
  readonly standIn: NonNullable<Rewriter['standIn']>;
  readonly keep: WarmListener;
}

/**
 * Switches replay on for every copy of fast-check that this process or thread loads from now on. It must run
 * in Node's main realm. `runtime` is the folder of the built harness. A second call does nothing.
 */
export function installReplay(store: ReplayStore, runtime: string, caches: ReplayCaches): void {
  if (!canInstallHook()) {
    return;
  }
  let root: string | undefined;
  installHook({
    root: () => (root ??= realpathSync(store.root)),
    runtime,
    rewriter: { ...fastCheckRewriter, standIn: caches.standIn },
    onStart: noticeLateSetUp,
    listener: new ReplayListener(
      { store, runtime, knownOnlyWarns: process.env.LONGCHECK_KNOWN === 'warn' },
      caches.keep,
    ),
  });
}
