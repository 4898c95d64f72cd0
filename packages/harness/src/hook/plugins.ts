import type * as FastCheck from 'fast-check';
import type { Eventually } from '../driver/subject.ts';
import type { AssertCall, RawResult } from './assert-call.ts';

export type RunFunction = (args: unknown[], context: object) => Eventually<RawResult>;
export type GenerateFunction = (random: FastCheck.Random, runId?: number) => FastCheck.Value<unknown[]>;

export interface PluginInstance {
  readonly decorateRun?: ((run: RunFunction) => RunFunction) | undefined;
  readonly decorateGenerate?: ((generate: GenerateFunction) => GenerateFunction) | undefined;
  beforeAll?(): Eventually<void>;
  afterAll?(): Eventually<void>;
}

type Plugin = (index: number, store: Map<unknown, unknown>) => PluginInstance;

let isForSubject = false;

/**
 * Wraps a plugin that shapes a run of fast-check, not the property: it would end a search, remember every
 * input of it, or skip an example's second run. It stays as it is in the real assert.
 */
export function onlyInRealAssert(plugin: unknown): Plugin {
  return (index, store) => (isForSubject ? {} : (plugin as Plugin)(index, store));
}

/** New instances of the plugins that the assert would use, outermost first. */
export function instantiatePlugins({ copy, parameters }: AssertCall): PluginInstance[] {
  if (!('installGlobalPlugin' in copy.module)) {
    return [];
  }
  const installed = (position: 'pre' | 'post'): readonly unknown[] =>
    parameters.noGlobalPlugins === true ? [] : readGlobalPlugins(copy.globalPlugins, position);
  const plugins = [...installed('pre'), ...(parameters.plugins ?? []), ...installed('post')] as Plugin[];
  const store = new Map<unknown, unknown>();
  isForSubject = true;
  try {
    return plugins.map((plugin, index) => plugin(index, store));
  } finally {
    isForSubject = false;
  }
}

function readGlobalPlugins(
  read: AssertCall['copy']['globalPlugins'],
  position: 'pre' | 'post',
): readonly unknown[] {
  const plugins = read?.(position) ?? [];
  // The first release with plugins has a single list, which comes first, and ignores the position.
  return position === 'post' && plugins === read?.('pre') ? [] : plugins;
}
