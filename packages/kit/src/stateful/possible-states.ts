import type { Specification } from './model.ts';
import {
  advance,
  allows,
  copyBelief,
  fingerprintBelief,
  initialBelief,
  UNKNOWN,
  type Belief,
  type Call,
  type CallOutcome,
} from './transition.ts';
import { undecided } from './verdicts.ts';

/** Each failed call can double the possibilities. Past this many, the run is left undecided. */
const MAX_POSSIBILITIES = 2000;

interface Possibility {
  readonly belief: Belief;
  /** Positions in `#failed` of the calls that have not taken effect, and still may. */
  readonly limbo: readonly number[];
}

/** Every state that a system may be in, when it is called one operation at a time and some calls fail. */
export class PossibleStates {
  #current = new Map<string, Possibility>();
  /** The states since the last flush, any of which a crash may go back to. */
  #unflushed = new Map<string, Belief>();
  readonly #failed: Call[] = [];

  constructor(model: Specification) {
    this.#become([{ belief: initialBelief(model), limbo: [] }]);
  }

  /** Takes these possibilities, and all that follow from them as calls in limbo take effect. */
  #become(possibilities: Possibility[]): void {
    const all = new Map<string, Possibility>();
    for (let next = possibilities.pop(); next !== undefined; next = possibilities.pop()) {
      const state = fingerprintBelief(next.belief);
      const key = `${next.limbo.join()} ${state}`;
      if (all.has(key)) continue;
      if (all.size === MAX_POSSIBILITIES) undecided('budget');
      all.set(key, next);
      this.#unflushed.set(state, next.belief);
      for (const index of next.limbo) {
        const belief = copyBelief(next.belief);
        if (advance(belief, this.#failed[index] as Call).kind !== 'agrees') continue;
        if (fingerprintBelief(belief) === state) continue;
        possibilities.push({ belief, limbo: next.limbo.filter((other) => other !== index) });
      }
    }
    this.#current = all;
  }

  allow(call: Omit<Call, 'outcome'>): boolean {
    return [...this.#current.values()].every(({ belief }) => allows(belief, call));
  }

  /** Whether the call would only look at the state, whichever that is. */
  isRead(call: Omit<Call, 'outcome'>): boolean {
    return [...this.#current.values()].every(({ belief }) => {
      const after = copyBelief(belief);
      advance(after, { ...call, outcome: UNKNOWN });
      return fingerprintBelief(after) === fingerprintBelief(belief);
    });
  }

  /** Keeps the states that explain the call. If there are none, returns what the model expected. */
  observe(call: Call): CallOutcome[] | undefined {
    const before = [...this.#current.values()];
    if (call.outcome.status === 'unknown') {
      const index = this.#failed.push(call) - 1;
      this.#become(before.map(({ belief, limbo }) => ({ belief, limbo: [...limbo, index] })));
      return undefined;
    }
    const after: Possibility[] = [];
    const expected: CallOutcome[] = [];
    for (const possibility of before) {
      const belief = copyBelief(possibility.belief);
      const transition = advance(belief, call);
      if (transition.kind === 'agrees') after.push({ belief, limbo: possibility.limbo });
      if (transition.kind === 'differs') expected.push(transition.expected);
    }
    if (after.length === 0) return expected;
    this.#become(after);
    return undefined;
  }

  /** From now on, no crash may go back further than the present. */
  flush(): void {
    this.#unflushed = new Map(
      [...this.#current.values()].map(({ belief }) => [fingerprintBelief(belief), belief]),
    );
  }

  /** A call that has not taken effect by the end of a restart never will. */
  restart(): void {
    this.#become([...this.#unflushed.values()].map((belief) => ({ belief, limbo: [] })));
  }
}
