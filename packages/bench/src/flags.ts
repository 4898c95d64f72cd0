import { parseArgs } from 'node:util';
import { positiveNumber } from './figures.ts';
import { npm, repositoryRoot } from './repository.ts';

/**
 * Reads a benchmark's flags, and runs the build script unless `--no-build` is given. Each flag has the type of
 * its default: a switch, a text, a number, or numbers with commas between.
 */
export function readFlagsAndBuild<Flags extends Record<string, boolean | string | number | number[]>>(
  defaults: Flags,
  script = 'build',
): Flags {
  const options = Object.entries({ ...defaults, 'no-build': false }).map(
    ([name, usual]) => [name, { type: typeof usual === 'boolean' ? 'boolean' : 'string' }] as const,
  );
  const { values } = parseArgs({ options: Object.fromEntries(options) });
  const given = Object.entries(values).map(([name, text]) => {
    if (typeof text !== 'string' || typeof defaults[name] === 'string') return [name, text];
    const read = (part: string): number => positiveNumber(name, part);
    return [name, Array.isArray(defaults[name]) ? text.split(',').map(read) : read(text)];
  });
  if (values['no-build'] !== true) npm(['run', script], repositoryRoot);
  return { ...defaults, ...Object.fromEntries(given) } as Flags;
}
