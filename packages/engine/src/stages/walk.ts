import { sizeOf, type Choice } from '@longcheck/protocol/tree';
import type { Attempt, JudgedRun } from '../attempt.ts';
import { Entry } from '../feedback/entry.ts';
import type { Dictionary } from '../mutators/dictionary.ts';
import type { Material } from '../mutators/mutator.ts';
import type { MutatorPicker, MutatorRecord } from '../mutators/picker.ts';
import type { Comparison, Watch } from '../observation.ts';
import type { Rng } from '../random.ts';
import { TreePlaces } from '../tree/places.ts';
import { HEAVY_EFFORT } from '../tuning/effort.ts';
import { MAX_TRIES_TO_FIT } from '../tuning/stages.ts';
import { anyBias, type SearchState } from './stage.ts';

const NO_COMPARISONS: readonly Comparison[] = [];

/** A hole may be filled with a value of any size. One that has a shape stands for a constant. */
function hasHole(draft: Choice): boolean {
  return 'children' in draft ? draft.children.some(hasHole) : draft.kind === 'hole' && !('shape' in draft);
}

/** Mutants of a kept input, or of a mutant that the stage has moved on to. */
export class Walk implements Material {
  readonly rng: Rng;
  readonly dictionary: Dictionary;
  readonly comparisons: readonly Comparison[];
  readonly donors: readonly Entry[];
  places: TreePlaces;
  readonly #picker: MutatorPicker;
  readonly #staysSmall: boolean;
  #seed = 0;
  /** The size of an input that already runs long: a larger one might be taken for a hang. */
  #sizeLimit: number | undefined;
  /** Behind the latest mutant. Other stages use the picker before that one's run is in. */
  #mutator: MutatorRecord;

  /** With `smallDonors` it takes parts only from those, and grows nothing past the usual length. */
  constructor(state: SearchState, parent: Entry, smallDonors?: readonly Entry[]) {
    this.rng = state.rng;
    this.dictionary = state.dictionary;
    this.comparisons = parent.comparisons ?? NO_COMPARISONS;
    this.donors = smallDonors ?? state.feedback.corpus.entries;
    this.places = parent.places;
    this.#picker = state.picker;
    this.#mutator = state.picker.latest;
    this.#staysSmall = smallDonors !== undefined;
    this.moveTo(parent);
  }

  get mayGrow(): boolean {
    return !this.#staysSmall && this.#sizeLimit === undefined;
  }

  moveTo(source: Entry | JudgedRun): void {
    this.places = source instanceof Entry ? source.places : new TreePlaces(source.input.root);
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
  credit(run: JudgedRun | undefined): number {
    const effort = run?.effort ?? this.places.all.length;
    this.#mutator.effort += effort;
    this.#mutator.gains += run === undefined || run.gain === 'none' ? 0 : 1;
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
