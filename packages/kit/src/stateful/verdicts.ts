import { PreconditionFailure } from 'fast-check';
import { failure, isError, summarize } from '../failure.ts';
import { event } from '../feedback.ts';
import { describeOutcome, type Call, type CallOutcome } from './transition.ts';

/** A report shows this many of the last lines: a shrunk run has far fewer. */
const MAX_LINES = 60;

export function indented(lines: readonly string[]): string[] {
  const hidden = lines.length - MAX_LINES;
  const shown = hidden > 0 ? [`(${hidden} earlier lines left out)`, ...lines.slice(hidden)] : lines;
  return shown.map((line) => `  ${line}`);
}

export function describeAllowed(allowed: readonly CallOutcome[]): string {
  return [...new Set(allowed.map(describeOutcome))].join(' or ');
}

/** The failure of a call whose outcome the model does not allow. `trace` ends with that call. */
export function disagreement(call: Call, allowed: readonly CallOutcome[], trace: readonly string[]): Error {
  const { operation, outcome } = call;
  const expectation = operation.run === undefined ? [] : [`The model expects: ${describeAllowed(allowed)}`];
  const details = [...indented(trace), ...expectation];
  if (outcome.status === 'threw') {
    return failure(
      'ModelMismatch',
      `${operation.name} threw ${summarize(outcome.error)}`,
      details,
      outcome.error,
    );
  }
  const headline = allowed.every(({ status }) => status === 'threw')
    ? `${operation.name} returned where the model throws`
    : `${operation.name} returned something other than the model`;
  return failure('ModelMismatch', headline, details);
}

export function brokenInvariant(trace: readonly string[], thrown?: unknown): Error {
  const reason = thrown === undefined ? '' : `: ${summarize(thrown)}`;
  return failure('InvariantViolation', `The invariant does not hold${reason}`, indented(trace), thrown);
}

export async function checkInvariant(holds: () => unknown, trace: () => string[]): Promise<void> {
  let answer: unknown;
  try {
    answer = await holds();
  } catch (error) {
    throw brokenInvariant(trace(), error);
  }
  if (answer === false) throw brokenInvariant(trace());
}

/** No fault excuses these: they are slips in the code, not a way to report that a call failed. */
export function isSlip(error: unknown): boolean {
  return isError(error) && ['TypeError', 'ReferenceError', 'AssertionError'].includes(error.name);
}

/** Ends a run that could not be judged. fast-check counts it as skipped, neither passed nor failed. */
export function undecided(reason: 'budget' | 'precondition'): never {
  event('verdict unknown', reason);
  throw new PreconditionFailure();
}
