import { availableParallelism } from 'node:os';
import { suiteSettingsSchema, type SuiteSettings } from '@longcheck/protocol/suite-settings';
import { CommandError } from '../errors.ts';
import { parseDuration } from './duration.ts';
import { nearest } from './nearest.ts';
import { profileNamed, profileNames } from './profiles.ts';
import type { Config, Profile } from './schema.ts';

/** The flags that override the config. */
export interface SettingFlags {
  readonly profile?: string;
  readonly time?: number;
  readonly jobs?: number;
  readonly maxFailures?: number;
  readonly include?: readonly string[];
}

export interface Settings {
  readonly suite: SuiteSettings;
  /** Undefined where the command's own default applies. */
  readonly seconds: number | undefined;
  readonly jobs: number;
}

function findProfile(config: Config, name: string): Profile {
  const profile = profileNamed(config, name);
  if (profile === undefined) {
    const names = profileNames(config);
    throw new CommandError(
      `There is no profile "${name}".`,
      `Did you mean "${nearest(name, names)}"? The profiles are ${names.join(', ')}.`,
    );
  }
  return profile;
}

/** A flag beats the profile, which beats the rest of the config. The lists of `include` add up. */
export function resolveSettings(config: Config, flags: SettingFlags): Settings {
  const profile = flags.profile ? findProfile(config, flags.profile) : {};
  const merged = { ...config, ...profile };
  const include = new Set([...(config.include ?? []), ...(profile.include ?? []), ...(flags.include ?? [])]);
  const maxFailures = flags.maxFailures ?? merged.maxFailures;
  const suite = suiteSettingsSchema.safeParse({ ...merged, maxFailures, include: [...include] });
  if (!suite.success) {
    const [issue] = suite.error.issues;
    throw new CommandError(`The setting "${issue?.path.join('.')}" is out of range.`, issue?.message ?? '');
  }
  return {
    suite: suite.data,
    seconds: flags.time ?? (merged.time === undefined ? undefined : parseDuration(merged.time)),
    jobs: flags.jobs ?? merged.jobs ?? availableParallelism(),
  };
}
