import type { Eventually } from '../driver/subject.ts';
import type { AssertCall, AssertListener } from '../hook/assert-call.ts';
import { after, isThenable } from '../hook/eventually.ts';
import { fingerprint } from '../hook/fingerprint.ts';
import { PropertyMatcher } from './matching.ts';
import { notify } from './messages.ts';
import { keepOwnFailure } from './own-failure.ts';
import type { ReplayStore, StoredExample } from './store.ts';
import { type ReplaySettings, runStoredExamples } from './stored-examples.ts';
import { plain } from './terminal-text.ts';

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

/** 1 for an assert alone, 2 for stored examples too. */
type Stage = 1 | 2;

/** Told that most of the code which a run needs has run. */
export type WarmListener = (stage: Stage) => void;

/** Runs the stored examples of each assert in an ordinary test run, and stores what that run finds. */
export class ReplayListener implements AssertListener {
  readonly #settings: ReplaySettings;
  readonly #onWarm: WarmListener;
  #matcher: PropertyMatcher | undefined;

  constructor(settings: ReplaySettings, onWarm: WarmListener) {
    this.#settings = settings;
    this.#onWarm = onWarm;
  }

  passedOver(): void {}

  assert(call: AssertCall): unknown {
    const replay = this.#replayOf(call);
    if (this.#settings.store.only !== undefined) {
      return call.isAsync ? Promise.resolve().then(replay) : replay?.();
    }
    if (replay === undefined) {
      return this.#proceed(call, 1);
    }
    // A `path` asks for one exact case, which a stored failure must not hide.
    const isRealFirst = call.hasRun || Boolean(call.parameters.path);
    const proceed = (): unknown => this.#proceed(call, 2);
    const [first, second] = isRealFirst ? [proceed, replay] : [replay, proceed];
    return call.isAsync ? Promise.resolve().then(first).then(second) : after(first(), second);
  }

  #replayOf(call: AssertCall): (() => Eventually<void>) | undefined {
    const { store } = this.#settings;
    this.#matcher ??= new PropertyMatcher(
      store.root,
      readOrSay(() => store.properties()),
    );
    let known: string | undefined;
    const ids = this.#matcher.idsOf(call.identity, () => (known ??= fingerprint(call)));
    const examples = examplesToRun(store, ids);
    return examples.length === 0 ? undefined : () => runStoredExamples(call, examples, this.#settings);
  }

  #proceed(call: AssertCall, stage: Stage): unknown {
    const { store } = this.#settings;
    const passed = (value: unknown): unknown => {
      this.#onWarm(stage);
      return value;
    };
    let result: unknown;
    try {
      result = call.proceed();
    } catch (error) {
      if (!call.isAsync) {
        void keepOwnFailure(call, error, store);
      }
      throw error;
    }
    if (!isThenable(result)) {
      return passed(result);
    }
    return result.then(passed, async (error: unknown) => {
      await keepOwnFailure(call, error, store);
      throw error;
    });
  }
}
