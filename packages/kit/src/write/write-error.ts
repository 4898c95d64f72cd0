/** A reason why no test file can be written, which the user can act on. */
export class WriteError extends Error {
  readonly nextStep: string;

  constructor(cause: string, nextStep: string) {
    super(cause);
    this.nextStep = nextStep;
  }
}
