import { Rng } from '@longcheck/engine/random';
import { ONLY_VALUE, type Node } from '@longcheck/engine/tree/node';
import type { Choice } from '@longcheck/protocol/tree';
import { RandomEntropy, RandomLike, SIMPLEST, type Entropy } from './entropy.ts';
import type { ArrayInt } from './insides.ts';

/** Below the depth that a stored tree may have, and that the call stack allows. */
const MAX_DEPTH = 600;

/** A megabyte of text takes about two million draws. More than this is a filter that never ends. */
const MAX_DRAWS = 20_000_000;

/** After this many simplest draws during a run, a loop that waits for another value gets one. */
const MAX_SIMPLEST_LATE_DRAWS = 256;

export type RejectionReason = 'filter' | 'impossible-filter' | 'too-large';

/** Thrown where no input can be made of a draft. Not an Error, which would take a stack each time. */
export class Rejection {
  readonly reason: RejectionReason;

  constructor(reason: RejectionReason) {
    this.reason = reason;
  }
}

/**
 * - `search` fills holes at random.
 * - `exact` fills them with the simplest values, for shrinking and replay.
 * - `capture` takes every draw from a Random of fast-check's, to record what it generates.
 * - `late` serves the draws made during the run, from the tree's seed alone, so that they replay.
 */
export type BuildMode = 'search' | 'exact' | 'capture' | 'late';

/** The children of a `draws` node while its arbitrary may still ask for more. */
export interface Recording {
  /** Nodes up to `used`; after that, the drafts not yet asked for. */
  readonly slots: Choice[];
  used: number;
  isOpen: boolean;
  /** Which draws are made is up to the code under test, so a draw that no longer fits is no misfit. */
  readonly followsTheCode: boolean;
}

/** Is told how values come about, which a replay needs where a value does not show what it holds. */
export interface Witness {
  mapped(mapper: (input: never) => unknown, input: unknown, output: unknown): void;
  picked(value: unknown, among: readonly unknown[]): void;
  /** During the run, by `fc.gen` or a stream. */
  drew(recording: Recording, position: number, value: unknown): void;
}

/** What became of one draft, shared by its builders. */
export class BuildState {
  readonly seed: number;
  readonly witness: Witness | undefined;
  /** Some choice of the draft is outside what its arbitrary now produces. */
  misfit = false;
  /** Kept, because the predicate may catch what a late draw throws. */
  rejection: Rejection | undefined;
  /** Of the arbitraries that may still draw, by their nodes. */
  recordings: Map<Choice, Recording> | undefined;
  late: Builder | undefined;

  constructor(seed: number, witness?: Witness) {
    this.seed = seed;
    this.witness = witness;
  }

  /** Ends the recordings, which makes the tree final. */
  close(): void {
    for (const recording of this.recordings?.values() ?? []) {
      recording.isOpen = false;
      recording.slots.length = recording.used;
    }
  }
}

/** Goes down the plans with a draft. fast-check's own code sees it as the Random. */
export class Builder extends RandomLike {
  readonly mode: BuildMode;
  readonly state: BuildState;
  entropy: Entropy;
  /** The node of the value that a plan has just returned. */
  node: Node = ONLY_VALUE;
  /** A value that the first leaf able to hold it takes, in place of a random one. */
  hint: number | bigint | string | undefined;
  #depth = 0;
  #draws = 0;

  constructor(mode: BuildMode, entropy: Entropy, state: BuildState) {
    super();
    this.mode = mode;
    this.entropy = entropy;
    this.state = state;
  }

  /** The draft if it is of the expected kind; otherwise undefined, and the plan draws afresh. */
  take<Kind extends Choice['kind']>(
    draft: Choice | undefined,
    kind: Kind,
  ): Extract<Choice, { kind: Kind }> | undefined {
    if (draft === undefined || draft.kind === kind) {
      return draft as Extract<Choice, { kind: Kind }> | undefined;
    }
    if (draft.kind !== 'hole') {
      this.state.misfit = true;
    } else if (draft.hint !== undefined) {
      this.hint = draft.hint;
    }
    return undefined;
  }

  reject(reason: RejectionReason): never {
    this.state.rejection = new Rejection(reason);
    throw this.state.rejection;
  }

  descend(): void {
    if (++this.#depth > MAX_DEPTH) {
      this.reject('too-large');
    }
  }

  ascend(): void {
    this.#depth--;
  }

  /** Leaves the simplest values, where they lead nowhere, for seeded random ones. */
  randomize(): void {
    if (this.entropy === SIMPLEST) {
      this.entropy = new RandomEntropy(new Rng(this.state.seed));
    }
  }

  /** The builder behind a clone of the Random, which may go on drawing during the run. */
  fork(): Builder {
    if (this.mode === 'capture') {
      const random = this.entropy as RandomLike;
      return new Builder('capture', random.clone(), this.state);
    }
    if (this.state.late === undefined) {
      this.state.late = new Builder('late', SIMPLEST, this.state);
      if (this.state.seed !== 0) {
        this.state.late.randomize();
      }
    }
    return this.state.late;
  }

  /** The known arbitraries keep clones only for their own shrinking, which never runs. */
  clone(): RandomLike {
    return this;
  }

  protected drawInteger(min: number, max: number): number {
    this.#countDraw();
    return this.entropy.nextInt(min, max);
  }

  nextBigInt(min: bigint, max: bigint): bigint {
    this.#countDraw();
    return this.entropy.nextBigInt(min, max);
  }

  /** fast-check 3 draws the index of a double in a way of its own, which a capture must follow. */
  override nextArrayInt(min: ArrayInt, max: ArrayInt): ArrayInt {
    return this.mode === 'capture'
      ? (this.entropy as RandomLike).nextArrayInt(min, max)
      : super.nextArrayInt(min, max);
  }

  #countDraw(): void {
    if (++this.#draws > MAX_DRAWS) {
      this.reject('impossible-filter');
    }
    if (this.#draws === MAX_SIMPLEST_LATE_DRAWS && this.mode === 'late') {
      this.randomize();
    }
  }
}
