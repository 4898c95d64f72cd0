import { plain } from '@longcheck/protocol/terminal-text';
import type { Eventually } from '../driver/subject.ts';
import type { AssertCall, AssertListener } from '../hook/assert-call.ts';
import { after, recovering } from '../hook/eventually.ts';
import { fingerprint } from '../hook/fingerprint.ts';
import { withoutStubs, withoutStubsThroughout } from '../originals/prototypes.ts';
import { AssertFailure } from './assert-failure.ts';
import { PropertyMatcher } from './matching.ts';
import { notify } from './messages.ts';
import { RunCount } from './run-count.ts';
import type { ReplayStore, StoredExample } from './store.ts';
import { type ReplaySettings, runStoredExamples } from './stored-examples.ts';

function readOrSay<Item>(read: () => readonly Item[]): readonly Item[] {
  try {
    return read();
  } catch (error) {
    notify(`stored examples are not replayed: ${plain(String(error))}`);
    return [];
  }
}

function examplesToRun(store: ReplayStore, propertyIds: readonly string[]): StoredExample[] {
  const examples = propertyIds
    .flatMap((id) => readOrSay(() => store.examples(id)))
    // The others must turn nobody's run red, and even running one could: it may end the process.
    .filter(({ reproducible, status }) => store.only || (reproducible && status !== 'muted'));
  // A server that has followed a rename has an example under both names.
  const keys = examples.map(({ failureId, example }) => failureId + example.tree);
  return examples.filter((_, index) => keys.indexOf(keys[index] ?? '') === index);
}

/** Runs the stored examples of each assert in an ordinary test run, and stores what that run finds. */
export class ReplayListener implements AssertListener {
  readonly #settings: ReplaySettings;
  #matcher: PropertyMatcher | undefined;

  constructor(settings: ReplaySettings) {
    this.#settings = settings;
  }

  passedOver(): void {}

  assert(call: AssertCall): unknown {
    const examples = this.#examplesOf(call);
    if (this.#settings.store.only !== undefined) {
      const replay = (): Eventually<void> =>
        examples.length === 0 ? undefined : runStoredExamples(call, examples, this.#settings, () => {});
      return call.isAsync ? Promise.resolve().then(replay) : replay();
    }
    return examples.length === 0 ? this.#proceed(call) : this.#replayAndProceed(call, examples);
  }

  #examplesOf(call: AssertCall): readonly StoredExample[] {
    const { store } = this.#settings;
    return readOrSay(() => {
      this.#matcher ??= new PropertyMatcher(
        store.root,
        readOrSay(() => store.properties()),
      );
      let known: string | undefined;
      const ids = this.#matcher.idsOf(call.identity, () => (known ??= fingerprint(call)));
      return examplesToRun(store, ids);
    });
  }

  #replayAndProceed(call: AssertCall, examples: readonly StoredExample[]): unknown {
    // A `path` asks for one exact case, which a stored failure must not hide.
    const isRealFirst = call.hasRun || Boolean(call.parameters.path);
    const count = new RunCount(call);
    const replay = (): Eventually<void> => {
      const undoAssertions = call.scope.test?.saveAssertionCount?.();
      const outcome = recovering(
        () => runStoredExamples(call, examples, this.#settings, (stored) => count.add(stored)),
        (error) => {
          count.noteFailure();
          throw error;
        },
      );
      return after(outcome, () =>
        isRealFirst || count.runsLeft() === undefined ? undoAssertions?.() : undefined,
      );
    };
    const stored = (): unknown => withoutStubsThroughout(replay);
    const real = (): unknown =>
      withoutStubs(() => this.#proceed(call, isRealFirst ? undefined : count.replaceRandomRuns()));
    const [first, second] = isRealFirst ? [real, stored] : [stored, real];
    return call.isAsync ? Promise.resolve().then(first).then(second) : after(first(), second);
  }

  #proceed(call: AssertCall, numRuns?: number): unknown {
    const failure = new AssertFailure(call, this.#settings.store);
    const outcome = recovering(
      () => call.proceed({ onFailure: failure.notice, onAbandonedRun: failure.forbidRuns, numRuns }),
      (error) =>
        after(failure.assertEnded(true), () => {
          throw error;
        }),
    );
    return after(outcome, (value) => after(failure.assertEnded(false), () => value));
  }
}
