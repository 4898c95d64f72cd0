import type { Runner } from '@longcheck/protocol/suite-settings';
import type { RunnerAdapter } from './adapter.ts';
import { ava } from './ava/adapter.ts';
import { jest } from './jest/adapter.ts';
import { mocha } from './mocha/adapter.ts';
import { node } from './node/adapter.ts';
import { vitest } from './vitest/adapter.ts';

/** Where a project could be using several, the first is preferred. */
export const adapters: Readonly<Record<Runner, RunnerAdapter>> = { vitest, jest, node, mocha, ava };

export const runners = Object.keys(adapters) as readonly Runner[];
