import { sizeOf } from '@longcheck/protocol/tree';
import type { Execution, JudgedRun } from '../attempt.ts';
import type { Observation, Sensors } from '../observation.ts';
import * as tuning from '../tuning/effort.ts';
import { MAX_KEYS } from '../tuning/feedback.ts';
import { BranchFeedback } from './branches.ts';
import { CorpusCandidate } from './contender.ts';
import { Corpus } from './corpus.ts';
import { DistanceFeedback } from './distances.ts';
import { Entry } from './entry.ts';
import { EventFeedback, TargetFeedback } from './labels.ts';

// The weights of effort, in tenths of a microsecond as measured on ordinary code.

/** Judges which runs are worth keeping. Whether one failed is another matter, and the caller's. */
export class Feedback {
  readonly corpus = new Corpus();
  readonly branches = new BranchFeedback(this.corpus);
  readonly targets = new TargetFeedback();
  readonly events = new EventFeedback();
  readonly distances: DistanceFeedback;
  readonly #keyHolders = new Map<string, Entry>();

  constructor(sensors: Sensors) {
    this.distances = new DistanceFeedback(sensors, this.corpus);
  }

  judge(execution: Execution): JudgedRun {
    const { status, input, observation, isSlow } = execution;
    const size = sizeOf(input.root);
    const effort = effortOf(execution, size);
    const contender = new CorpusCandidate(this.corpus, execution, size, effort);
    // A failing run claims no branch, so that a passing one that gets as far is still kept.
    if (status !== 'failed') {
      this.branches.judge(contender);
    }
    this.distances.judge(contender);
    this.targets.judge(contender);
    this.events.judge(contender);
    const { entry, gain } = contender;
    if (entry !== undefined) {
      entry.path = pathOf(observation);
    }
    return { status, input, observation, isSlow, size, effort, gain, entry };
  }

  /** About how many runs have shown the rarest behaviour that the entry is kept for. */
  commonness(entry: Entry): number {
    return Math.min(this.branches.commonness(entry), entry.event?.runs ?? Infinity);
  }

  /** Keeps an input that has a key which the code asked for. The latest for each key is kept. */
  keepForKey(key: string, { input, size, effort }: JudgedRun): Entry | undefined {
    const holder = this.#keyHolders.get(key);
    if (holder === undefined && this.#keyHolders.size === MAX_KEYS) {
      return undefined;
    }
    const entry = new Entry(input, size, effort);
    this.corpus.transfer(holder, entry);
    this.#keyHolders.set(key, entry);
    return entry;
  }
}

function effortOf({ status, observation, isSlow }: Execution, size: number): number {
  const effort =
    (status === 'passed' ? tuning.EFFORT_OF_RUN : tuning.EFFORT_OF_FAILURE) +
    size * tuning.EFFORT_OF_CHOICE +
    observation.branchCount * tuning.EFFORT_OF_BRANCH +
    observation.totalHits / tuning.HITS_FOR_EACH_EFFORT;
  return isSlow ? Math.max(effort, tuning.HEAVY_EFFORT) : effort;
}

/** A digest of the set of branches that ran. */
export function pathOf({ branches, branchCount }: Observation): number {
  let digest = 0;
  for (let at = 0; at < branchCount; at++) {
    digest = pathWith(digest, branches[at] as number);
  }
  return digest;
}

export function pathWith(digest: number, branch: number): number {
  const mixed = Math.imul(branch + 1, 0x9e3779b1);
  return (digest + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
}
