import type { Environment } from '@longcheck/protocol/environment';
import { describeEnvironment } from '@longcheck/protocol/environment-text';

/** A flaky failure passes by luck, so it must pass on this many versions of the code in a row. */
const FLAKY_PASSES_TO_FIX = 3;

export function passesToFix(reproducible: boolean): number {
  return reproducible ? 1 : FLAKY_PASSES_TO_FIX;
}

/** Where an example ran. */
export interface Conditions {
  /** A digest of the code, if one was taken. */
  readonly code?: string | undefined;
  readonly environment?: Environment | undefined;
}

/** Equal for like environments. Within a major version, Node keeps its engine. */
export function environmentKey({ node, platform, timeZone, locale }: Environment): string {
  const zone = /^(Etc\/)?(UTC|GMT|UCT)$/.test(timeZone) ? 'UTC' : timeZone;
  return [node.split('.')[0], platform, zone, locale].join(' ');
}

/** Why a pass of the stored value shows no fix, as the end of "It passes, but". Undefined where it shows one. */
export function doubtPass(pass: Conditions, failures: readonly Conditions[]): string | undefined {
  if (pass.code !== undefined && failures.some(({ code }) => code === pass.code)) {
    return 'the code is the same as when it failed.';
  }
  const failedIn = failures.flatMap(({ environment }) => environment ?? []);
  const latest = failedIn.at(-1);
  const { environment } = pass;
  if (latest === undefined || environment === undefined) {
    return 'there is no record of the environment in which it failed.';
  }
  return failedIn.some((other) => environmentKey(other) === environmentKey(environment))
    ? undefined
    : `it failed under ${describeEnvironment(latest)}, and passed under ${describeEnvironment(environment)}.`;
}
