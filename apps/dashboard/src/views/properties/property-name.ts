import type { PropertyIdentity } from '@longcheck/protocol/property';

/** A test with several properties numbers those after the first. */
export function propertyName({ name, file, position }: PropertyIdentity): string {
  return `${name || file}${position > 0 ? ` #${position + 1}` : ''}`;
}
