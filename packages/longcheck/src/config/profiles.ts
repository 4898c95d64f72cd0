import type { Config, Profile } from './schema.ts';

const BUILT_IN: ReadonlyMap<string, Profile> = new Map([
  ['quick', { time: '10s', maxFailures: 1 }],
  ['ci', { time: '5m', maxFailures: 3 }],
  ['nightly', { time: '4h' }],
]);

export function profileNames(config: Config): string[] {
  return [...new Set([...BUILT_IN.keys(), ...Object.keys(config.profiles ?? {})])];
}

/** A profile of the config that has the name of a built-in one changes it key by key. */
export function profileNamed(config: Config, name: string): Profile | undefined {
  const own = new Map(Object.entries(config.profiles ?? {})).get(name);
  return own === undefined && !BUILT_IN.has(name) ? undefined : { ...BUILT_IN.get(name), ...own };
}
