import type { Rng } from '../random.ts';
import type { Numeric } from '../tree/numbers.ts';
import type { Proposal, TreePlaces } from '../tree/places.ts';

/** The code compared `have`, which came from the input, with `want`. */
export interface Exchange<Value> {
  readonly rng: Rng;
  readonly places: TreePlaces;
  readonly have: Value;
  readonly want: Value;
}

/**
 * One form in which an input can hold an operand. Decoders and printers are mostly built in, so no probe
 * sees the way through them. Each method proposes inputs that hold `want`, in that form, where `have` was.
 */
export interface Codec {
  readonly name: string;
  /** It finds a short operand almost anywhere, so it is tried only where no text holds the operand as it is. */
  readonly isLastResort?: boolean;
  replaceNumber?(exchange: Exchange<Numeric>): Proposal[];
  replaceText?(exchange: Exchange<string>): Proposal[];
  /** Gives an object in that form a key that the code asked for. */
  addKey?(rng: Rng, places: TreePlaces, key: string): Proposal[];
}
