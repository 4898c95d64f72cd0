import type { Comparison, Constants } from '../observation.ts';
import type { Input } from '../tree/node.ts';
import { TreePlaces } from '../tree/places.ts';

/** An input that is kept for as long as it is the best at something. */
export class Entry {
  readonly input: Input;
  readonly size: number;
  readonly effort: number;
  /** How many features it is the best input for. */
  claims = 0;
  /** Some of the branch features that it claimed, to judge how rare its behaviour is. */
  readonly features: number[] = [];
  /** The rarest `event()` that it claimed, which also counts for how rare its behaviour is. */
  event: { readonly runs: number } | undefined;
  /** The effort spent on its mutants. */
  spent = 0;
  /** A digest of the branches that it reached, until it has been run again to see whether they vary. */
  path: number | undefined;
  comparisons: readonly Comparison[] | undefined;
  constants: Constants | undefined;
  #places: TreePlaces | undefined;

  constructor(input: Input, size: number, effort: number) {
    this.input = input;
    this.size = size;
    this.effort = effort;
  }

  get places(): TreePlaces {
    this.#places ??= new TreePlaces(this.input.root);
    return this.#places;
  }
}
