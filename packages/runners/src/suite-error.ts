/** A fault in a project's set-up, worded for its user. */
export class SuiteError extends Error {
  override readonly name = 'SuiteError';
  readonly nextStep: string;

  constructor(cause: string, nextStep: string) {
    super(cause);
    this.nextStep = nextStep;
  }
}
