import type { Cause, CodePiece } from '@longcheck/protocol/cause';
import { reachesBranch, reachesFile } from './reached-code.ts';

export type Likeness = 'same' | 'different' | 'unclear';

/** Whether two branches, perhaps of different commits, are one. */
function comparePieces(first: CodePiece, second: CodePiece): Likeness {
  if (first.version === second.version) {
    return first.index === second.index ? 'same' : 'different';
  }
  const isSameStatement = first.statement === second.statement;
  const isSameCondition = first.condition === second.condition;
  if (isSameStatement && isSameCondition) {
    return 'same';
  }
  if (first.within !== second.within) {
    return 'different';
  }
  // A partial fix narrows a condition. One that picks out other values altogether is another bug.
  const picksOtherValues =
    first.constants.length > 0 &&
    second.constants.length > 0 &&
    !first.constants.some((constant) => second.constants.includes(constant));
  const isEdited = isSameStatement ? !picksOtherValues : isSameCondition && first.condition !== 0;
  return isEdited ? 'unclear' : 'different';
}

/** An alarm that both runs set off says nothing of what led to it. */
function withoutSharedAlarm({ code }: Cause, other: Cause): CodePiece[] {
  return code.filter(
    (piece) =>
      !piece.isAlarm ||
      !(
        reachesBranch(other.reached, piece) || other.code.some((its) => comparePieces(piece, its) === 'same')
      ),
  );
}

/** Whether the other example ran where this code is, and went past it. */
function avoids(other: Cause, code: readonly CodePiece[]): boolean {
  const isWatched = other.code.length > 0 || code.some((piece) => reachesFile(other.reached, piece));
  return code.length === 0 || (isWatched && !code.some((piece) => reachesBranch(other.reached, piece)));
}

/**
 * Whether two failures with one signature, perhaps found by different searches, come from the same code.
 * They differ only if one has code of its own, and neither example reaches any of the other's.
 */
export function compareCauses(first: Cause | undefined, second: Cause | undefined): Likeness {
  if (first === undefined || second === undefined) {
    return 'unclear';
  }
  const [ours, theirs] = [withoutSharedAlarm(first, second), withoutSharedAlarm(second, first)];
  const likenesses = ours.flatMap((piece) => theirs.map((other) => comparePieces(piece, other)));
  if (likenesses.includes('same')) {
    return 'same';
  }
  if (first.trigger !== undefined && first.trigger === second.trigger) {
    return 'unclear';
  }
  if (ours.length + theirs.length === 0) {
    const [alarm, otherAlarm] = [first.code[0], second.code[0]];
    return alarm && otherAlarm && comparePieces(alarm, otherAlarm) === 'same' ? 'same' : 'unclear';
  }
  const areApart = !likenesses.includes('unclear') && avoids(second, ours) && avoids(first, theirs);
  return areApart ? 'different' : 'unclear';
}

/** Whether a stored cause should give way to what its own example shows now. */
export function isOutdated(stored: Cause | undefined, fresh: Cause): boolean {
  if (stored === undefined || (stored.isCommon && !fresh.isCommon)) {
    return true;
  }
  const [first] = stored.code;
  // On the same code, a search with fewer passing runs blames more, and knows less.
  return first === undefined
    ? fresh.code.length > 0 && stored.reached !== fresh.reached
    : !fresh.code.some(({ version, index }) => version === first.version && index === first.index);
}

/** Where a failing run first leaves the code of passing runs. Later code may be shared by any error. */
function originOf(cause: Cause | undefined): CodePiece | undefined {
  const first = cause?.code[0];
  return cause?.isCommon === true || first?.isAlarm !== false ? undefined : first;
}

export function shareOrigin(first: Cause | undefined, second: Cause | undefined): boolean {
  const [origin, other] = [originOf(first), originOf(second)];
  return !!origin && origin.within === other?.within && comparePieces(origin, other) === 'same';
}

export interface Caused {
  readonly id: string;
  readonly signature: string;
  readonly cause: Cause | undefined;
}

/** Two failures with one trigger may well be a bug and a special case with a bug of its own. */
const FEWEST_SYMPTOMS_OF_TRIGGER = 3;

/** Maps each failure of one property to its group: the id of the first failure, in the order given, with its cause. */
export function groupByCause(failures: readonly Caused[]): Map<string, string> {
  const groups = new Map<string, string>();
  for (const { id, cause } of failures) {
    const triggered = failures.filter(
      (other) => cause?.trigger !== undefined && other.cause?.trigger === cause.trigger,
    );
    const first =
      triggered.length >= FEWEST_SYMPTOMS_OF_TRIGGER
        ? triggered[0]
        : failures.find((other) => shareOrigin(other.cause, cause));
    groups.set(id, (first && groups.get(first.id)) ?? id);
  }
  return groups;
}
