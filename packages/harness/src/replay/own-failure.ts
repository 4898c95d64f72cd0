import type { Finding } from '@longcheck/protocol/finding';
import { propertyId } from '@longcheck/protocol/ids';
import { captureFailure } from '../driver/capture.ts';
import { replayExample } from '../driver/replay.ts';
import type { Eventually, Subject } from '../driver/subject.ts';
import type { AssertCall } from '../hook/assert-call.ts';
import { mayBeCaught } from '../hook/catchers.ts';
import { after, inTurn, recovering } from '../hook/eventually.ts';
import { fingerprint } from '../hook/fingerprint.ts';
import { withSubject } from '../hook/subject.ts';
import { describeProperty, notify } from './messages.ts';
import type { ReplayStore } from './store.ts';
import { plain } from './terminal-text.ts';

/** Well inside the shortest default time limit of a runner, which is Mocha's two seconds. */
const SHRINK_SECONDS = 0.5;
/** A failure that shows in half of all runs gets past these once in eight times. */
const CONFIRMING_RUNS = 3;

/** fast-check also throws when it was interrupted or skipped too much. No input is to blame then. */
function blamesInput(error: unknown): boolean {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message !== 'string' || !/^(Property interrupted|Failed to run property)/.test(message);
}

/** The input has failed twice by now, without instrumentation. One that passes here turns nobody's run red. */
function confirm(subject: Subject, finding: Finding): Eventually<Finding> {
  let reproducible = true;
  const replays = inTurn(Array.from({ length: CONFIRMING_RUNS }), () =>
    after(replayExample(subject, finding.example), ({ verdict }) => {
      reproducible &&= verdict === 'fails';
    }),
  );
  return after(replays, () => ({ ...finding, reproducible }));
}

/** Stores the failure that the real assert has thrown, provided that its test goes on to fail. */
export function keepOwnFailure(call: AssertCall, error: unknown, store: ReplayStore): Eventually<void> {
  const last = call.lastGeneration();
  const { test } = call.place;
  // Storing takes more runs, which a test that expects the failure may be counting.
  if (last === undefined || test === undefined || !blamesInput(error) || mayBeCaught(call.site)) {
    return undefined;
  }
  const info = { ...call.identity, id: propertyId(call.identity), fingerprint: fingerprint(call) };
  const keep = (finding: Finding): void =>
    test.onFinish(({ status }) => (status === 'failed' ? store.record(info, finding) : undefined));
  const capture = (subject: Subject): Eventually<void> =>
    after(captureFailure(subject, last.random, last.runId, { seconds: SHRINK_SECONDS }), (finding) =>
      finding === undefined ? undefined : after(confirm(subject, finding), keep),
    );
  return recovering(
    () => withSubject(call, store.root, capture),
    (problem) => notify(`the failure of ${describeProperty(info)} is not stored: ${plain(String(problem))}`),
  );
}
