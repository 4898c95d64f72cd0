import { signaturesLike, symptomKey } from '@longcheck/judge/symptoms';
import type { Finding, Symptom } from '@longcheck/protocol/finding';
import type { Assignment } from '@longcheck/protocol/slice';

/** A failure that a search has met, and that a fresh process has yet to confirm. */
export interface Suspect {
  /** As first seen. Its example is not printed if it came from outside the search loop. */
  readonly first: Finding;
  /** Undefined until something has shrunk it. */
  shrunk: Finding | undefined;
  /** The caller has been told that it was seen. */
  announced: boolean;
  /** It is stored already, so only a confirmed example is worth telling. */
  readonly known: boolean;
}

/** For a failure that the search loop never saw: it killed the process, or came after its run. */
export function outsideFinding(symptom: Symptom, tree: string, runsToFind: number): Finding {
  return {
    ...symptom,
    example: { version: 1, tree, printed: '' },
    reproducible: false,
    notes: [],
    strategy: 'unknown',
    runsToFind,
    freeArguments: [],
    suspectLines: [],
  };
}

type Known = Assignment['known'][number];

/** The search says which failure a finding is of. One that it says nothing of is the first with its signature. */
function nameOf({ kinship }: Finding): string | undefined {
  return kinship?.same ?? kinship?.suspect;
}

function keyOf(symptom: Known | Finding, name: string | undefined): string {
  return `${name ?? ''} ${symptomKey(symptom)}`;
}

/** One property's suspects. A signature has one for each cause. */
export class Suspects {
  readonly #byKey = new Map<string, Suspect>();
  readonly #known: readonly Known[];

  constructor(known: readonly Known[]) {
    this.#known = known;
  }

  get all(): Suspect[] {
    return [...this.#byKey.values()];
  }

  /** How many are not stored already. */
  get newCount(): number {
    return this.all.filter(({ known }) => !known).length;
  }

  isKnown(signature: string): boolean {
    return this.#known.some((known) => signaturesLike(known).includes(signature));
  }

  /** The suspect that this finding is of, which is new if there was none. */
  admit(finding: Finding): Suspect {
    const { signature, kinship } = finding;
    const key = keyOf(finding, nameOf(finding));
    const suspect = this.#byKey.get(key) ?? {
      first: finding,
      shrunk: undefined,
      // Until the first with its signature is confirmed, nobody holds the cause that tells this one from it.
      announced: this.all.some(({ first, known }) => first.signature === signature && !known),
      known: kinship?.suspect === undefined && this.isKnown(signature),
    };
    this.#byKey.set(key, suspect);
    return suspect;
  }

  /** What a search that starts again need not report. */
  asKnown(): Known[] {
    const met = this.all.map(({ first, shrunk }): Known => {
      const { kind, signature, example, cause } = shrunk ?? first;
      return { id: nameOf(first), kind, signature, example, cause };
    });
    return [...this.#known.filter((known) => !this.#byKey.has(keyOf(known, known.id))), ...met];
  }
}
