import type { Suspicion } from '@longcheck/judge/confirmation';
import type { Lack } from '@longcheck/judge/surroundings/lacks';
import type { Finding } from '@longcheck/protocol/finding';
import type { Message } from '@longcheck/protocol/session/message';
import { isOverrun } from '@longcheck/protocol/session/overruns';
import type { Assignment, SliceEvent } from '@longcheck/protocol/slice';
import { unsetVariableOf } from './code-evidence.ts';
import type { Slice } from './options.ts';
import { Suspects, type Suspect } from './suspects.ts';

/** The protocol's bound. */
const MAX_VARIANTS_OF_EVENT = 64;

interface Entry {
  readonly earlierFailures: readonly string[];
  /** The surroundings may be at fault, so nothing is said of it unless it is confirmed. */
  readonly mayBeSurroundings: boolean;
  readonly variants: Finding[];
  state: 'open' | 'reproducible' | 'closed';
}

/**
 * One property's suspects on their way to a ruling. What has been announced is stored, and cannot be taken
 * back, so a suspect that may be the work of the surroundings or of an earlier failure waits for its ruling.
 */
export class ConfirmationQueue {
  suspects: Suspects;
  readonly #slice: Slice;
  readonly #propertyId: string;
  readonly #known: Assignment['known'];
  /** By the suspect's first finding. */
  readonly #entries = new Map<Finding, Entry>();
  /** By signature. */
  readonly #lacks = new Map<string, Lack | undefined>();
  readonly #variantsOfStored: Finding[] = [];
  /** Of the current process. */
  #failures: { readonly signature: string; readonly tree: string }[] = [];
  #variables: readonly string[] = [];

  constructor(slice: Slice, { propertyId, known }: Assignment) {
    this.#slice = slice;
    this.#propertyId = propertyId;
    this.#known = known;
    this.suspects = new Suspects(known);
  }

  get open(): Suspect[] {
    return this.suspects.all.filter((suspect) => this.#entryOf(suspect).state === 'open');
  }

  /** Takes what a process says of the circumstances of its runs. */
  note(message: Message): void {
    if (message.type === 'began') {
      this.#failures = [];
      this.#variables = message.variables;
    } else if (message.type === 'spent' && message.failure !== undefined) {
      this.#failures.push(message.failure);
    } else if (message.type === 'lacking') {
      this.#lacks.set(message.signature, message.lack);
    } else if (message.type === 'late' && message.lack !== undefined) {
      this.#lacks.set(message.symptom.signature, message.lack);
    }
  }

  admit(finding: Finding): Suspect {
    const suspect = this.suspects.admit(finding);
    this.#entryOf(suspect);
    return suspect;
  }

  /** Says that the suspect has been seen, if that is safe to say and has not been said. */
  *announce(suspect: Suspect, finding: Finding): Generator<SliceEvent> {
    if (this.#entryOf(suspect).earlierFailures.length === 0) {
      yield* this.#seen(suspect, finding);
    }
  }

  /** For a slice that ends before its rulings. A later replay tells whether these are failures. */
  *announceOpen(): Generator<SliceEvent> {
    for (const suspect of this.open.filter(({ first }) => first.example.printed !== '')) {
      yield* this.#seen(suspect, suspect.shrunk ?? suspect.first);
    }
  }

  holdVariant(claimed: Finding): void {
    const finding = { ...claimed, reproducible: false };
    const isOfStored = this.suspects.isKnown(finding.signature) && finding.kinship?.suspect === undefined;
    (isOfStored ? this.#variantsOfStored : this.#entryOf(this.suspects.admit(finding)).variants).push(
      finding,
    );
  }

  /** Those of the stored failures, and of the suspects that have proved reproducible. */
  *variants(): Generator<SliceEvent> {
    const confirmed = [...this.#entries.values()].filter(({ state }) => state === 'reproducible');
    const all = [...this.#variantsOfStored, ...confirmed.flatMap(({ variants }) => variants)];
    for (let start = 0; start < all.length; start += MAX_VARIANTS_OF_EVENT) {
      const findings = all.slice(start, start + MAX_VARIANTS_OF_EVENT);
      yield { type: 'variants', propertyId: this.#propertyId, findings };
    }
  }

  circumstancesOf(suspect: Suspect): Pick<Suspicion, 'earlierFailures' | 'lack' | 'otherSignatures'> {
    const { earlierFailures } = this.#entryOf(suspect);
    const otherSignatures = this.suspects.asKnown().map(({ signature }) => signature);
    return { earlierFailures, otherSignatures, lack: this.#lacks.get(suspect.first.signature) };
  }

  close(suspect: Suspect, isReproducible: boolean): void {
    this.#entryOf(suspect).state = isReproducible ? 'reproducible' : 'closed';
  }

  /** Makes room for another suspect of the same kind. */
  forget({ first }: Suspect): void {
    const others = this.suspects.all.filter((other) => other.first !== first);
    this.suspects = new Suspects(this.#known);
    for (const other of others) {
      Object.assign(this.suspects.admit(other.first), other);
    }
  }

  *#seen(suspect: Suspect, finding: Finding): Generator<SliceEvent> {
    // Instrumentation alone can take a run over a limit, so that is no failure until it is confirmed.
    const isInDoubt = isOverrun(finding.kind) || this.#entryOf(suspect).mayBeSurroundings;
    if (!suspect.announced && !suspect.known && !isInDoubt) {
      suspect.announced = true;
      yield { type: 'failure', propertyId: this.#propertyId, stage: 'seen', finding };
    }
  }

  #entryOf({ first }: Suspect): Entry {
    let entry = this.#entries.get(first);
    if (entry === undefined) {
      const { signature, example } = first;
      const run = { printed: example.printed, setNames: this.#variables };
      // What came after the first failure of its process may be that one's leftovers.
      const earlier = this.#failures[0]?.signature === signature ? [] : this.#failures;
      entry = {
        earlierFailures: earlier.map(({ tree }) => tree),
        mayBeSurroundings:
          this.#lacks.has(signature) || unsetVariableOf(this.#slice, first, run) !== undefined,
        variants: [],
        state: 'open',
      };
      this.#entries.set(first, entry);
      if (earlier.length > 0) {
        this.#failures.push({ signature, tree: example.tree });
      }
    }
    return entry;
  }
}
