import type { StackFrame, Symptom } from '@longcheck/protocol/finding';
import { isOverrun, OVERRUNS } from '@longcheck/protocol/session/overruns';

type Signed = Pick<Symptom, 'kind' | 'signature'>;

/** Equal for the symptoms that tell no two bugs apart. */
export function symptomKey({ kind, signature }: Signed): string {
  return isOverrun(kind) ? 'limit' : signature;
}

/** Every signature that has this symptom's key. */
export function signaturesLike({ kind, signature }: Signed): string[] {
  return isOverrun(kind) ? [...new Set([signature, ...OVERRUNS])] : [signature];
}

/** Whether two runs of one input on the same code, perhaps one with instrumentation, met the same bug. */
export function failsTheSameWay(first: Symptom, second: Symptom): boolean {
  return (
    symptomKey(first) === symptomKey(second) ||
    (first.kind === second.kind && first.message === second.message)
  );
}

/** Whether two runs of one input met the same bug, where an edit between them may have changed its signature. */
export function survivesEdit(before: Symptom, after: Symptom): boolean {
  if (failsTheSameWay(before, after)) {
    return true;
  }
  const [from] = before.frames;
  const [to] = after.frames;
  if (before.kind !== after.kind || from === undefined || to === undefined) {
    return false;
  }
  // Two assertions of one predicate can differ in a single word.
  return isSameFunction(from, to) ? from.line === to.line : differsByOneName(before.message, after.message);
}

function isSameFunction(first: StackFrame, second: StackFrame): boolean {
  return first.path === second.path && first.functionName === second.functionName;
}

export function isElsewhereInFunction({ frames: [from] }: Symptom, { frames: [to] }: Symptom): boolean {
  return from !== undefined && to !== undefined && isSameFunction(from, to) && from.line !== to.line;
}

/** As when a message quotes the name of a function that was renamed. */
function differsByOneName(before: string, after: string): boolean {
  const [oldWords = [], newWords = []] = [before, after].map((text) => text.split(/([A-Za-z_$][\w$]*)/));
  const changes = oldWords.flatMap((word, at) => (word === newWords[at] ? [] : [{ word, at }]));
  const [change] = changes;
  // The error's class comes first, at 1. Names stand at the odd places, and what lies between them at the even ones.
  return (
    oldWords.length === newWords.length &&
    change !== undefined &&
    changes.every(
      ({ word, at }) =>
        at > 1 && at % 2 === 1 && word === change.word && newWords[at] === newWords[change.at],
    )
  );
}
