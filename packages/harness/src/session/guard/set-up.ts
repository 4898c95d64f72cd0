import { isOverrun, SET_UP_STRETCH } from '@longcheck/protocol/session/overruns';
import type { Eventually, RunResult, Subject } from '../../driver/subject.ts';
import { after } from '../../hook/eventually.ts';
import type { Guard } from './guard.ts';

interface Stretch {
  readonly args: unknown[];
  /** The same arguments, as they were before the run could change them. */
  readonly argsAgain: () => unknown[] | undefined;
  readonly stretch?: number | undefined;
}

export interface StretchedRun {
  readonly result: RunResult;
  /** It took longer than the limit, and kept within it the second time. */
  readonly wasSlowOnce: boolean;
}

/** Lets a run outlast the limit. One that does is run again, and hangs if it is still too slow. */
export function runAllowingSetUp(
  guard: Pick<Guard<unknown>, 'stretchNextRun' | 'wasSlow'>,
  guarded: Subject,
  { args, argsAgain, stretch = SET_UP_STRETCH }: Stretch,
): Eventually<StretchedRun> {
  const overran = (result: RunResult): boolean => result.status === 'failed' && isOverrun(result.kind);
  guard.stretchNextRun(stretch);
  return after(guarded.run(args), (result): Eventually<StretchedRun> => {
    if (!guard.wasSlow() || overran(result)) {
      return { result, wasSlowOnce: false };
    }
    return after(guarded.run(argsAgain() ?? args), (again) =>
      overran(again) ? { result: again, wasSlowOnce: false } : { result, wasSlowOnce: true },
    );
  });
}
