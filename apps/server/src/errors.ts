/** Something that the operator can mend. Its message gives the cause and the next step, and needs no stack. */
export class OperatorError extends Error {}
