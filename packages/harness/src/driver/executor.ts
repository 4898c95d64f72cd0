import type { Domain } from '@longcheck/engine/tree/domain';
import type { Input } from '@longcheck/engine/tree/node';
import { MAX_EXAMPLE_CHARACTERS } from '@longcheck/protocol/limits';
import type { Example } from '@longcheck/protocol/example';
import type { Choice, Tree } from '@longcheck/protocol/tree';
import { encodeTree } from '@longcheck/protocol/tree-codec';
import {
  Builder,
  BuildState,
  Rejection,
  type BuildMode,
  type RejectionReason,
  type Witness,
} from '../arbitraries/builder.ts';
import { SIMPLEST, type Entropy } from '../arbitraries/entropy.ts';
import type { Arbitrary, Bias } from '../arbitraries/insides.ts';
import type { Plan } from '../arbitraries/plan.ts';
import { ArbitraryPlanner } from '../arbitraries/planner.ts';
import { seedMathRandom, storedSeed, wasMathRandomUsed } from './math-random.ts';
import type { RunResult, Subject } from './subject.ts';
import type { Task } from './task.ts';
import { ValueEvidence } from './values/evidence.ts';

/** Arguments that are ready to be run. */
export interface Built {
  readonly args: unknown[];
  /** Until the run is over, the parts that draw during it still hold their drafts. */
  readonly input: Input;
  readonly state: BuildState;
}

/** `threw`: a function of the user's, given to `map`, `filter` or `chain`, did. */
export interface Unbuilt {
  readonly reason: RejectionReason | 'threw';
  readonly error: unknown;
}

export interface Ran {
  readonly result: RunResult;
  readonly input: Input;
  /** As the predicate left them. */
  readonly args: unknown[];
}

/** Turns drafts into arguments, runs them and prints them, for one property. */
export class Executor {
  readonly subject: Subject;
  readonly #plan: Plan;

  constructor(subject: Subject, grow = true, planner = new ArbitraryPlanner(subject.fastCheck, grow)) {
    this.subject = subject;
    this.#plan = planner.planFor(subject.arbitrary as Arbitrary);
  }

  domain(): Domain | undefined {
    return this.#plan.domain?.();
  }

  build(
    draft: Choice,
    seed: number,
    mode: BuildMode,
    entropy: Entropy,
    bias: Bias,
    witness?: Witness,
  ): Built | Unbuilt {
    const state = new BuildState(seed, witness);
    const builder = new Builder(mode, entropy, state);
    seedMathRandom(seed);
    try {
      const args = this.#plan.build(builder, draft, bias).value as unknown[];
      return { args, input: { root: builder.node, seed }, state };
    } catch (error) {
      return { reason: error instanceof Rejection ? error.reason : 'threw', error };
    }
  }

  /** Builds a tree as it stands, with the simplest values where it has none. */
  rebuild({ root, seed }: Tree, witness?: Witness): Built | undefined {
    const built = this.build(root, seed, 'exact', SIMPLEST, undefined, witness);
    return 'args' in built ? built : undefined;
  }

  /** Undefined where a draw made during the run could not be served, which is no fault of the predicate. */
  *run(built: Built): Task<Ran | undefined> {
    const pending = this.subject.run(built.args);
    return this.finish(built, pending instanceof Promise ? yield pending : pending);
  }

  finish({ args, input, state }: Built, result: RunResult): Ran | undefined {
    state.close();
    if (state.rejection !== undefined) {
      return undefined;
    }
    // A seed that decided nothing is dropped, so that equal inputs are equal examples.
    return {
      result,
      args,
      input: { root: input.root, seed: wasMathRandomUsed() ? storedSeed(input.seed) : 0 },
    };
  }

  /** Whether the value changes as it is used, like a scheduler, `fc.gen` or commands. */
  hasState(value: unknown): boolean {
    const isObject = (typeof value === 'object' && value !== null) || typeof value === 'function';
    return isObject && this.subject.fastCheck.cloneMethod in value;
  }

  /** Plain arguments are printed as they were before the run; those with state tell what the run did with them. */
  print(
    input: Input,
    argsAfterRun: readonly unknown[],
    untouched = this.rebuild(input)?.args ?? argsAfterRun,
  ): string {
    return this.printArguments(argsAfterRun.map((arg, at) => (this.hasState(arg) ? arg : untouched[at])));
  }

  printArguments(args: readonly unknown[]): string {
    try {
      return this.subject.fastCheck.stringify(args).slice(0, MAX_EXAMPLE_CHARACTERS);
    } catch {
      return '[a value that cannot be printed]';
    }
  }

  exampleOf(input: Input, argsAfterRun: readonly unknown[]): Example {
    const evidence = new ValueEvidence(this.subject.fastCheck);
    const untouched = this.rebuild(input, evidence)?.args;
    evidence.noteArguments(untouched ?? []);
    const example: Example = {
      version: 1,
      tree: encodeTree(input),
      printed: this.print(input, argsAfterRun, untouched),
    };
    // What a run draws is known only from a run, and until then the printed text is the better evidence.
    return untouched === undefined || evidence.awaitsDraws
      ? example
      : { ...example, structure: evidence.structure() };
  }
}
