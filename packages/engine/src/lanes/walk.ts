import { sizeOf } from '@longcheck/protocol/tree';
import type { Choice } from '@longcheck/protocol/tree';
import { HEAVY_EFFORT } from '../attempt.ts';
import type { Attempt, Outcome } from '../attempt.ts';
import { Entry } from '../feedback/entry.ts';
import type { Dictionary } from '../mutators/dictionary.ts';
import type { Material } from '../mutators/mutator.ts';
import type { MutatorPicker, MutatorRecord } from '../mutators/picker.ts';
import type { Comparison, Watch } from '../observation.ts';
import type { Rng } from '../random.ts';
import { Places } from '../tree/places.ts';
import { anyBias } from './lane.ts';
import type { Workbench } from './lane.ts';

const NO_COMPARISONS: readonly Comparison[] = [];

/** About half of all mutants are no larger than their parent. */
const MAX_TRIES_TO_FIT = 16;

/** A hole may be filled with a value of any size. One that has a shape stands for a constant. */
function hasHole(draft: Choice): boolean {
  return 'children' in draft ? draft.children.some(hasHole) : draft.kind === 'hole' && !('shape' in draft);
}

/** Mutants of a kept input, or of a mutant that the lane has moved on to. */
export class Walk implements Material {
  readonly rng: Rng;
  readonly dictionary: Dictionary;
  readonly comparisons: readonly Comparison[];
  readonly donors: readonly Entry[];
  places: Places;
  readonly #picker: MutatorPicker;
  readonly #staysSmall: boolean;
  #seed = 0;
  /** The size of an input that already runs long: a larger one might be taken for a hang. */
  #sizeLimit: number | undefined;
  /** Behind the latest mutant. Other lanes use the picker before that one's outcome is in. */
  #mutator: MutatorRecord;

  /** With `smallDonors` it takes parts only from those, and grows nothing past the usual length. */
  constructor(bench: Workbench, parent: Entry, smallDonors?: readonly Entry[]) {
    this.rng = bench.rng;
    this.dictionary = bench.dictionary;
    this.comparisons = parent.comparisons ?? NO_COMPARISONS;
    this.donors = smallDonors ?? bench.feedback.corpus.entries;
    this.places = parent.places;
    this.#picker = bench.picker;
    this.#mutator = bench.picker.latest;
    this.#staysSmall = smallDonors !== undefined;
    this.moveTo(parent);
  }

  get mayGrow(): boolean {
    return !this.#staysSmall && this.#sizeLimit === undefined;
  }

  moveTo(source: Entry | Outcome): void {
    this.places = source instanceof Entry ? source.places : new Places(source.input.root);
    this.#sizeLimit = source.effort < HEAVY_EFFORT ? undefined : source.size;
    this.#seed = source.input.seed;
  }

  /** Undefined where the input has no choices to change, or is heavy and could only grow. */
  mutant(watch: Watch = 'distances'): Attempt | undefined {
    const { rng } = this;
    const draft = this.#draft();
    if (draft === undefined) {
      return undefined;
    }
    this.#mutator = this.#picker.latest;
    const seed = this.#seed === 0 || rng.chance(0.5) ? undefined : this.#seed;
    return { draft, strategy: this.#mutator.mutator.name, seed, bias: anyBias(rng), watch };
  }

  /** Takes what came of the latest mutant, and returns its effort. */
  credit(outcome: Outcome | undefined): number {
    const effort = outcome?.effort ?? this.places.all.length;
    this.#mutator.effort += effort;
    this.#mutator.gains += outcome === undefined || outcome.gain === 'none' ? 0 : 1;
    return effort;
  }

  #draft(): Choice | undefined {
    for (let tries = 0; tries < MAX_TRIES_TO_FIT; tries++) {
      const draft = this.#picker.mutate(this);
      if (
        draft === undefined ||
        this.#sizeLimit === undefined ||
        (sizeOf(draft) <= this.#sizeLimit && !hasHole(draft))
      ) {
        return draft;
      }
    }
    return undefined;
  }
}
