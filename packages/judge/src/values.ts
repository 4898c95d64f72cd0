import type { Example } from '@longcheck/protocol/example';
import { MAX_EXAMPLE_CHARACTERS } from '@longcheck/protocol/limits';
import type { Choice } from '@longcheck/protocol/tree';
import { differsOnlyByRun, parsePrinted, type StatefulPart } from './printed-values.ts';
import { isSameStructure, recordEdits, startAlike, type Structure } from './structures.ts';

/** An example's `structure` where its printed text shows all of it. */
export const PLAIN = 'plain';

/** An example's `structure` where nothing tells its value from another. */
export const UNKNOWN = 'unknown';

/** Any other `structure` is the JSON of this. */
export interface Described {
  /** Before the run. */
  readonly args: Structure;
  /** For each `fc.gen` and stream, what the run drew from it. */
  readonly draws: readonly (readonly Structure[])[];
}

/** What today's arbitraries made of an example's tree. */
export interface RebuiltValue {
  readonly root: Choice;
  readonly printed: string;
  readonly structure: string;
  /** Some part holds more than its printed text shows. */
  readonly isPartlyPrinted: boolean;
  readonly statefulParts: readonly StatefulPart[];
}

export type StoredValue = Pick<Example, 'printed' | 'structure'> & { readonly root: Choice };

/** Whether a run was of the value that was stored. Only such a run can pass. False where that cannot be told. */
export function isSameValue(stored: StoredValue, today: RebuiltValue): boolean {
  try {
    if (stored.structure === undefined) {
      return !today.isPartlyPrinted && isPrintedAlike(stored, today);
    }
    if ([stored.structure, today.structure].includes(UNKNOWN)) {
      return false;
    }
    if (stored.structure === PLAIN) {
      // A record may have gained a field that is not plain, so this does not ask that today's value be.
      return today.structure === PLAIN ? isPrintedAlike(stored, today) : gainedOnlyFields(stored, today);
    }
    return today.structure !== PLAIN && isDescribedAlike(stored, stored.structure, today);
  } catch {
    // What was stored is damaged, or a value's own `toString` has made the text unreadable.
    return false;
  }
}

function isPrintedAlike(stored: StoredValue, today: RebuiltValue): boolean {
  if (stored.printed.length >= MAX_EXAMPLE_CHARACTERS) {
    return false;
  }
  return (
    differsOnlyByRun(stored.printed, today.printed, today.statefulParts) ||
    isSameStructure(
      parsePrinted(stored.printed),
      parsePrinted(today.printed),
      recordEdits(stored.root, today.root),
    )
  );
}

function gainedOnlyFields(stored: StoredValue, today: RebuiltValue): boolean {
  return recordEdits(stored.root, today.root).addedKeys.size > 0 && isPrintedAlike(stored, today);
}

function isDescribedAlike(stored: StoredValue, structure: string, today: RebuiltValue): boolean {
  const before = JSON.parse(structure) as Described;
  const after = JSON.parse(today.structure) as Described;
  const edits = recordEdits(stored.root, today.root);
  // Draws follow the code, so a fix may make more or fewer. Those of a run that killed its process were lost.
  return (
    isSameStructure(before.args, after.args, edits) &&
    before.draws.length === after.draws.length &&
    before.draws.every((drawn, at) => startAlike(drawn, after.draws[at] ?? [], edits))
  );
}
