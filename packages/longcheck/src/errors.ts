/** 0: nothing failed. 1: a property failed. 2: the command could not do its job. */
export type ExitStatus = 0 | 1 | 2;

/** A reason why a command cannot do its job, which the user can act on. */
export class CommandError extends Error {
  readonly nextStep: string;

  constructor(cause: string, nextStep: string) {
    super(cause);
    this.nextStep = nextStep;
  }
}

/** Looks at the shape, because under Jest the errors of Node's modules come from another realm. */
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error
    ? String(error.message)
    : String(error);
}

/** The code of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  const code = typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
  return typeof code === 'string' ? code : undefined;
}
