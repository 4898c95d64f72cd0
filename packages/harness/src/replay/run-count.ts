// Keeps stored examples from failing a test that counts the runs of its predicate.

import { count, plain } from '@longcheck/protocol/terminal-text';
import type { AssertCall } from '../hook/assert-call.ts';
import { mayBeCaught } from '../hook/catchers.ts';
import { messageOf } from '../hook/run-result.ts';
import { describeProperty, notify } from './messages.ts';
import type { StoredExample } from './store.ts';
import { TestEnd } from './test-end.ts';

/** fast-check's own default. */
const DEFAULT_RUNS = 100;

/** The errors of an assert, which say by themselves what failed. */
const ASSERTS_OWN = /^Property failed (?:after|on a stored example)/;

function appendToError(error: unknown, note: string): boolean {
  const message = messageOf(error);
  if (typeof error !== 'object' || error === null || message === undefined) {
    return false;
  }
  // Some runners print the message, and others the stack.
  const { stack } = error as Partial<Error>;
  if (typeof stack === 'string') {
    const frames = stack.indexOf('\n    at ', Math.max(stack.indexOf(message), 0) + message.length);
    const end = frames < 0 ? stack.length : frames;
    Reflect.set(error, 'stack', `${stack.slice(0, end)}\n\n${note}${stack.slice(end)}`);
  }
  // Jest leaves out a message that `node:assert` made.
  if ('generatedMessage' in error) {
    Reflect.set(error, 'generatedMessage', false);
  }
  return Reflect.set(error, 'message', `${message}\n\n${note}`);
}

function addedRunsNote(examples: readonly StoredExample[]): string {
  const ids = plain([...new Set(examples.map(({ failureId }) => failureId))].join(', '));
  return [
    `Longcheck ran ${count(examples.length, 'stored example')} of this test's property on top of fast-check's own runs (failure ${ids}).`,
    `If the test counts its runs, let it accept more, or drop its seed and give it a numRuns of at least ${2 * examples.length}.`,
    'Or stop the replay: mute the failure on the server, or delete its files in .longcheck/v1/failures/ and its pin.',
  ].join(' ');
}

/** The runs of one assert's stored examples. Where they come on top and the test fails, its error says so. */
export class RunCount {
  readonly #call: AssertCall;
  readonly #run: StoredExample[] = [];
  #areOnTop = true;

  constructor(call: AssertCall) {
    this.#call = call;
    TestEnd.of(call.scope.test).listen((outcome) => {
      if (outcome.status === 'failed' && this.#areOnTop && this.#run.length > 0) {
        this.#explain(outcome.error);
      }
    });
  }

  add(stored: StoredExample): void {
    this.#run.push(stored);
  }

  /**
   * The `numRuns` with which the examples take the place of random inputs. Undefined where they must come on
   * top: a seed names exact inputs, a reporter sees the number, and at least half of the inputs must be new.
   */
  runsLeft(): number | undefined {
    const { seed, reporter, asyncReporter, examples, numRuns = DEFAULT_RUNS } = this.#call.parameters;
    const isReported = reporter !== undefined || asyncReporter !== undefined;
    const leavesHalf = 2 * this.#run.length <= numRuns - (examples?.length ?? 0);
    return seed === undefined && !isReported && leavesHalf ? numRuns - this.#run.length : undefined;
  }

  /** As `runsLeft`, for the assert that is about to run with it. */
  replaceRandomRuns(): number | undefined {
    const runs = this.runsLeft();
    this.#areOnTop = runs === undefined;
    return runs;
  }

  /** An example has failed, and its error says so, unless the test catches that. */
  noteFailure(): void {
    this.#areOnTop = mayBeCaught(this.#call.site);
  }

  #explain(error: unknown): void {
    const note = addedRunsNote(this.#run);
    const { cause } = Object(error) as Partial<Error>;
    const isAssertsOwn = [error, cause].some((each) => ASSERTS_OWN.test(messageOf(each) ?? ''));
    if (!isAssertsOwn && !appendToError(error, note)) {
      notify(`${describeProperty(this.#call.identity)}: ${note}`);
    }
  }
}
