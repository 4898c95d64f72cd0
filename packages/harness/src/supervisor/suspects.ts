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

/** One property's suspects, one for each signature. */
export class Suspects {
  readonly #bySignature = new Map<string, Suspect>();
  readonly #known: Assignment['known'];

  constructor(known: Assignment['known']) {
    this.#known = known;
  }

  get all(): Suspect[] {
    return [...this.#bySignature.values()];
  }

  /** How many are not stored already. */
  get newCount(): number {
    return this.all.filter(({ known }) => !known).length;
  }

  isKnown(signature: string): boolean {
    return this.#known.some((known) => known.signature === signature);
  }

  /** The suspect with this finding's signature, which is new if there was none. */
  admit(finding: Finding): Suspect {
    const suspect = this.#bySignature.get(finding.signature) ?? {
      first: finding,
      shrunk: undefined,
      announced: false,
      known: this.isKnown(finding.signature),
    };
    this.#bySignature.set(finding.signature, suspect);
    return suspect;
  }

  /** What a search that starts again need not report. */
  asKnown(): Assignment['known'] {
    const met = this.all.map(({ first, shrunk }) => {
      const { kind, signature, example } = shrunk ?? first;
      return { kind, signature, example };
    });
    return [...this.#known.filter(({ signature }) => !this.#bySignature.has(signature)), ...met];
  }
}
