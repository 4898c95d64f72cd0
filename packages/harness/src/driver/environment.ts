import type { Environment } from '@longcheck/protocol/environment';

/** Taken before a test can replace them. Fake timers replace `Intl`. */
const { DateTimeFormat } = Intl;
const { platform, arch, versions } = process;

/** Read each time, because a test may set `TZ`. The first reading takes milliseconds, so passing runs avoid it. */
export function currentEnvironment(): Environment {
  // Node gives no zone where it does not know the one that `TZ` names.
  const { timeZone, locale } = new DateTimeFormat().resolvedOptions();
  return { node: versions.node, platform: `${platform}-${arch}`, timeZone: timeZone || 'unknown', locale };
}
