import { plain } from '@longcheck/protocol/terminal-text';
import { replayExample, treeOf } from '../driver/replay.ts';
import { withoutSeedCollisions } from '../driver/seed-collisions.ts';
import type { Eventually, Subject } from '../driver/subject.ts';
import type { AssertCall } from '../hook/assert-call.ts';
import { after, inTurn, recovering } from '../hook/eventually.ts';
import { withSubject } from '../hook/subject.ts';
import { guardSubject } from '../session/guard-subject.ts';
import { BuiltIns } from '../session/guard/built-ins.ts';
import {
  describeExample,
  type FailedExample,
  failureError,
  failureMessage,
  notify,
  staleMessage,
} from './messages.ts';
import type { ReplayStore, StoredExample } from './store.ts';

export interface ReplaySettings {
  readonly store: ReplayStore;
  readonly runtime: string;
  /** `LONGCHECK_KNOWN=warn`. */
  readonly knownOnlyWarns: boolean;
}

/** The default of `SuiteSettings`, whose schema an ordinary run does not load. */
const DEFAULT_HANG_SECONDS = 5;
/** A hang is named before the runner's own limit ends the test without a word of the example. */
const SHARE_OF_TIME_LIMIT = 0.8;

function guarded(
  subject: Subject,
  stored: StoredExample,
  call: AssertCall,
  settings: ReplaySettings,
): Subject {
  if (stored.kind === 'falsified' || settings.store.only !== undefined) {
    return subject;
  }
  const timeLimit = (call.isAsync && call.scope.test?.timeLimitMilliseconds) || Infinity;
  const limits = settings.store.limits?.();
  const maxSeconds = (timeLimit / 1000) * SHARE_OF_TIME_LIMIT;
  return guardSubject(subject, {
    runtime: settings.runtime,
    hangSeconds: Math.min(limits?.hangSeconds ?? DEFAULT_HANG_SECONDS, maxSeconds),
    maxSeconds,
    memoryMegabytes: limits?.memoryMegabytes,
    label: describeExample(stored, call.identity),
  });
}

/**
 * Runs a property's stored examples, and throws what `fc.assert` should if any of them still fails. `onRun` is
 * told of each that reaches the predicate and is not discarded.
 */
export function runStoredExamples(
  call: AssertCall,
  examples: readonly StoredExample[],
  settings: ReplaySettings,
  onRun: (stored: StoredExample) => void,
): Eventually<void> {
  const { identity } = call;
  const failures: FailedExample[] = [];
  const builtIns = new BuiltIns(call.copy.realm);

  function replayOne(subject: Subject, stored: StoredExample): Eventually<void> {
    if (failures.some((failure) => failure.stored.failureId === stored.failureId)) {
      return undefined;
    }
    const inner = guarded(subject, stored, call, settings);
    const run: Subject['run'] = (args) =>
      after(inner.run(args), (result) => {
        if (result.status !== 'discarded') {
          onRun(stored);
        }
        return result;
      });
    const counted = { ...inner, id: stored.property.id, run };
    const checked = withoutSeedCollisions(counted, () => treeOf(stored.example));
    return after(replayExample(checked, stored.example), (replay) => {
      settings.store.only?.report(stored, replay.verdict);
      if (replay.verdict === 'fails') {
        // A bug that pollutes a prototype would fail the tests that follow too.
        builtIns.repair();
        failures.push({ stored, replay });
      } else if (replay.verdict === 'stale' && stored.status === 'open') {
        notify(staleMessage(stored, identity));
      }
    });
  }

  // A damaged example, or one of a later format, is no fault of the code under test.
  const replayAll = (subject: Subject): Eventually<void> =>
    inTurn(examples, (stored) =>
      recovering(
        () => replayOne(subject, stored),
        (error) => notify(`could not replay ${describeExample(stored, identity)}: ${plain(String(error))}`),
      ),
    );

  return after(withSubject(call, settings.store.root, replayAll), () => {
    const onlyWarns = ({ stored }: FailedExample): boolean =>
      settings.knownOnlyWarns && stored.known && stored.status === 'open';
    const fatal = failures.filter((failure) => !onlyWarns(failure));
    for (const failure of failures.filter(onlyWarns)) {
      notify(
        `warning: known ${describeExample(failure.stored, identity)}\n${failureMessage([failure], identity)}`,
      );
    }
    if (fatal.length > 0) {
      throw failureError(fatal, identity, call.copy.realm, settings.store.root);
    }
    if (failures.length > 0) {
      call.scope.test?.closeAttempts?.();
    }
  });
}
