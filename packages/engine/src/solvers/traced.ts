import type { Comparison } from '../observation.ts';
import type { Input } from '../tree/node.ts';
import type { Places } from '../tree/places.ts';

/** An input with the comparisons that its run made. */
export interface Traced {
  readonly input: Input;
  readonly places: Places;
  readonly comparisons: readonly Comparison[];
}
