import { propertyId } from '@longcheck/protocol/ids';
import { captureFailure } from '../driver/capture.ts';
import type { Eventually } from '../driver/subject.ts';
import type { AssertCall } from '../hook/assert-call.ts';
import { after, recovering } from '../hook/eventually.ts';
import { fingerprint } from '../hook/fingerprint.ts';
import { withSubject } from '../hook/subject.ts';
import { describeProperty, notify } from './messages.ts';
import type { ReplayStore } from './store.ts';
import { plain } from './terminal-text.ts';

/** Well inside the shortest default time limit of a runner, which is Mocha's two seconds. */
const SHRINK_SECONDS = 0.5;

/** fast-check also throws when it was interrupted or skipped too much. No input is to blame then. */
function blamesInput(error: unknown): boolean {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message !== 'string' || !/^(Property interrupted|Failed to run property)/.test(message);
}

/** Stores the failure that the real assert has thrown, provided that its test goes on to fail. */
export function keepOwnFailure(call: AssertCall, error: unknown, store: ReplayStore): Eventually<void> {
  const last = call.lastGeneration();
  const { test } = call.place;
  if (last === undefined || test === undefined || !blamesInput(error)) {
    return undefined;
  }
  const info = { ...call.identity, id: propertyId(call.identity), fingerprint: fingerprint(call) };
  const capture = (): ReturnType<typeof captureFailure> =>
    withSubject(call, store.root, (subject) =>
      captureFailure(subject, last.random, last.runId, { seconds: SHRINK_SECONDS }),
    );
  return recovering(
    () =>
      after(capture(), (finding) => {
        test.onFinish(({ status }) => {
          if (finding !== undefined && status === 'failed') {
            store.record(info, finding);
          }
        });
      }),
    (problem) => notify(`the failure of ${describeProperty(info)} is not stored: ${plain(String(problem))}`),
  );
}
