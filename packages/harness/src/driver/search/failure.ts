import type { Cause } from '@longcheck/protocol/cause';
import type { FailureKind, Finding } from '@longcheck/protocol/finding';
import { SUSPECT_PREFIX } from '@longcheck/protocol/ids';
import { compareChoices } from '@longcheck/protocol/simpler';
import type { Assignment } from '@longcheck/protocol/slice';
import type { Choice, Tree } from '@longcheck/protocol/tree';
import type { FailingRun } from '../failing-run.ts';
import { treeOf } from '../replay.ts';
import type { CauseEvidence } from './evidence.ts';

/** A failure is shrunk again when the search meets it with a simpler input, but not for ever. */
const MAX_SHRINKS = 4;

export type FoundBy = Pick<Finding, 'strategy' | 'runsToFind'>;

/** One failure, as a search knows it. */
export interface TrackedFailure {
  /** Of the stored failure. */
  readonly id?: string | undefined;
  /** Names it to the supervisor, if it has no id and is not the first with its signature. */
  readonly suspect?: string | undefined;
  /** What an earlier search stored. */
  readonly stored?: (Tree & { readonly kind: FailureKind }) | undefined;
  /** Set where it is new. */
  readonly origin?: FoundBy;
  /** The simplest tree known, from this search or an earlier one. */
  simplest: Choice | undefined;
  shrinks: number;
  /** An input of it passed when run again. */
  hasFlaked?: boolean;
  /** A second cause is not told at once, since a later passing run may yet clear its code. */
  isHeldBack?: boolean;
  /** From its simplest input. Undefined where that does not fail reliably here, or breaks a limit. */
  evidence?: CauseEvidence | undefined;
  /** As stored, or as last told. */
  cause?: Cause | undefined;
  /** Set once it has been shrunk here. */
  result?: { readonly root: Choice; readonly finding: Finding; readonly branches: readonly number[] };
}

export function isWorthShrinking({ simplest, shrinks }: TrackedFailure, { input }: FailingRun): boolean {
  return shrinks < MAX_SHRINKS && (simplest === undefined || compareChoices(input.root, simplest) < 0);
}

/** A search that starts again after its process died is told its own suspects as if they were stored. */
export function storedFailure({ id, kind, example, cause }: Assignment['known'][number]): TrackedFailure {
  const tree = treeOf(example);
  return {
    ...(id?.startsWith(SUSPECT_PREFIX) === true ? { suspect: id } : { id }),
    stored: tree && { ...tree, kind },
    simplest: tree?.root,
    shrinks: 0,
    cause,
  };
}
