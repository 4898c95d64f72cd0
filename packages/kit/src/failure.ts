import { stringify } from 'fast-check';

export function isError(value: unknown): value is Error {
  // Under Jest, Node's own errors come from another realm.
  return value instanceof Error || Object.prototype.toString.call(value) === '[object Error]';
}

/** The class and the first line of the message. */
export function summarize(error: unknown): string {
  return isError(error) ? `${error.name}: ${error.message.split('\n', 1)[0]}` : stringify(error);
}

/**
 * Failures are told apart by their name, first line and top frame. So `headline` says only what kind
 * of fault this is, and an error of the code under test lends its frames.
 */
export function failure(name: string, headline: string, details: readonly string[], cause?: unknown): Error {
  const message = [headline, ...details].join('\n');
  const error = cause === undefined ? new Error(message) : new Error(message, { cause });
  Object.defineProperty(error, 'name', { value: name, configurable: true, writable: true });
  const frames = (isError(cause) ? cause : error).stack?.split('\n').filter((line) => /^ {4}at /.test(line));
  error.stack = [`${name}: ${message}`, ...(frames ?? [])].join('\n');
  return error;
}

/** Refuses a count or a duration that is not a whole number of at least `least`. */
export function requireWhole(option: string, value: number, least: number): number {
  if (!Number.isSafeInteger(value) || value < least) {
    throw new RangeError(`${option} must be a whole number of at least ${least}, not ${stringify(value)}.`);
  }
  return value;
}
