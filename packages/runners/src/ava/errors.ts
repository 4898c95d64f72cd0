import { stripVTControlCharacters } from 'node:util';

/** What AVA makes of a failed assertion, and of whatever a test throws. */
interface AvaError extends Error {
  /** Such as `t.is()`. Absent where the test threw. */
  readonly assertion?: string;
  readonly assertionStack?: string;
  readonly formattedDetails?: readonly { readonly label?: string; readonly formatted?: string }[];
}

export function isAvaAssertion(error: unknown): boolean {
  return (Object(error) as AvaError).assertion !== undefined;
}

/** What AVA's assertions throw has their place, and says only "The test has failed". */
export function explainThrown(thrown: unknown, recorded: unknown): void {
  if ((Object(thrown) as Partial<Error>).name === 'TestFailure') {
    Reflect.set(thrown as Error, 'message', (recorded as Error).message);
  }
}

/** What the test threw, or for one of AVA's assertions an error that reads as those of other libraries do. */
export function unwrapAvaError(error: unknown): unknown {
  const { assertion, assertionStack = '', formattedDetails = [], message, cause } = Object(error) as AvaError;
  if (assertion === undefined) {
    return cause ?? error;
  }
  const details = formattedDetails.flatMap(({ label, formatted }) => [label, formatted]);
  const lines = [`${assertion} failed`, message, ...details].filter(Boolean);
  const plain = new Error(stripVTControlCharacters(lines.join('\n')), cause === undefined ? {} : { cause });
  plain.name = 'AssertionError';
  const frames = assertionStack.split('\n').filter((line) => /^\s+at /.test(line));
  plain.stack = [`${plain.name}: ${plain.message}`, ...frames].join('\n');
  return plain;
}
