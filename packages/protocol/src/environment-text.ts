import type { Environment } from './environment.ts';

export function describeEnvironment({ node, platform, timeZone, locale }: Environment): string {
  return `Node ${node}, ${platform}, ${timeZone}, ${locale}`;
}
