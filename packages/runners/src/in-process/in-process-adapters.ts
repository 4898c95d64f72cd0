import type { Runner } from '@longcheck/protocol/suite-settings';
import { avaInProcess } from '../ava/in-process.ts';
import { jestInProcess } from '../jest/in-process.ts';
import { mochaInProcess } from '../mocha/in-process.ts';
import { nodeInProcess } from '../node/in-process.ts';
import { vitestInProcess } from '../vitest/in-process.ts';
import type { InProcessAdapter, ModuleLoading, RunnerPatterns } from './in-process-adapter.ts';
import type { Attach } from './tracker.ts';

/** The first that is at work names the current test. node:test is last, because it is assumed where none is. */
export const inProcessAdapters: readonly InProcessAdapter[] = Object.values({
  vitest: vitestInProcess,
  jest: jestInProcess,
  mocha: mochaInProcess,
  ava: avaInProcess,
  node: nodeInProcess,
} satisfies Record<Runner, InProcessAdapter>);

export const moduleLoaders: readonly ModuleLoading[] = inProcessAdapters.flatMap(
  ({ modules }) => modules ?? [],
);

/** The tracker of whichever runner is at work in the realm. */
export const attachToRunner: Attach = (realm, onStart) => {
  for (const { attach } of inProcessAdapters) {
    const tracker = attach(realm, onStart);
    if (tracker !== undefined) {
      return tracker;
    }
  }
  return undefined;
};

export { trackNodeTests as assumeDefaultRunner } from '../node/tracker.ts';

/** Matches what any runner's pattern of this name does, and what `others` does. */
export function runnerPattern(name: keyof RunnerPatterns, others?: RegExp): RegExp {
  const patterns = [...inProcessAdapters.map((adapter) => adapter.patterns[name]), others];
  return new RegExp(patterns.flatMap((pattern) => pattern?.source ?? []).join('|'));
}
