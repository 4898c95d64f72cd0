import { destination, type Logger, pino, stdTimeFunctions } from 'pino';

/** JSON Lines on standard error. */
export function createLog(level: string): Logger {
  // A log that cannot be written, on a full disk or a closed pipe, must not end the server.
  const output = destination({ dest: 2, sync: true, maxLength: 1024 ** 2 }).on('error', () => {});
  return pino(
    {
      level,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
      serializers: { err: describeError, error: describeError },
    },
    output,
  );
}

/** Libraries hang connections, commands and rows on their errors, with the passwords and secrets in them. */
export function describeError(error: unknown): object {
  if (!(error instanceof Error)) {
    return { message: String(error) };
  }
  const { name, message, stack, code } = error as NodeJS.ErrnoException;
  return {
    type: name,
    code,
    message,
    stack,
    cause: error.cause instanceof Error ? error.cause.message : undefined,
  };
}
