import type { RunningTest, TestOutcome } from '@longcheck/runners/in-process/tracker';
import { withoutStubs } from '../originals/prototypes.ts';

/** The end of one attempt of a test. All its asserts share it, since a test may have thousands. */
export class TestEnd {
  static readonly #ofRunningTests = new WeakMap<object, TestEnd>();
  hasCome = false;
  readonly #listeners: ((outcome: TestOutcome) => void)[] = [];

  /** Outside any test, it never comes. */
  static of(test: RunningTest | undefined): TestEnd {
    const known = test && TestEnd.#ofRunningTests.get(test.definition);
    const end = known ?? new TestEnd();
    if (test !== undefined && known === undefined) {
      TestEnd.#ofRunningTests.set(test.definition, end);
      test.onFinish((outcome) =>
        withoutStubs(() => {
          TestEnd.#ofRunningTests.delete(test.definition);
          end.hasCome = true;
          end.#listeners.forEach((listener) => listener(outcome));
        }),
      );
    }
    return end;
  }

  listen(listener: (outcome: TestOutcome) => void): void {
    this.#listeners.push(listener);
  }
}
