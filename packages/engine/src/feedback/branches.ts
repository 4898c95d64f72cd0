import type { Observation } from '../observation.ts';
import { MAX_FEATURES_OF_ENTRY, MAX_RECORD, RUNS_BETWEEN_COUNTS } from '../tuning/feedback.ts';
import type { CorpusCandidate } from './contender.ts';
import type { Corpus } from './corpus.ts';
import type { Entry } from './entry.ts';

/** Hit counts are told apart up to 4, and above that by ever wider steps. */
const TOP_BUCKET_START = 128;
const BUCKET_STARTS = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, TOP_BUCKET_START];
const BUCKETS = BUCKET_STARTS.length;
const BUCKET_OF_HITS = Uint8Array.from({ length: TOP_BUCKET_START + 1 }, (_, hits) =>
  BUCKET_STARTS.findLastIndex((start) => start <= hits),
);

const UNSEEN = 0x7fff_ffff;

/** Added to the size of an input that `fc.pre` rejected, so that any accepted one takes its place. */
const DISCARDED = 0x4000_0000;

/** A feature is a branch with a range of hit counts. The smallest input that has it holds it. */
export class BranchFeedback {
  /** In the order of their discovery. */
  readonly reached: number[] = [];
  #smallest = new Int32Array(0);
  #runs = new Uint32Array(0);
  #most = new Uint32Array(0);
  #runsUntilCount = 0;
  readonly #holders = new Map<number, Entry>();
  readonly #recordHolders = new Map<number, Entry>();
  readonly #corpus: Corpus;

  constructor(corpus: Corpus) {
    this.#corpus = corpus;
  }

  judge(contender: CorpusCandidate): void {
    const { status, observation } = contender.execution;
    const size = status === 'discarded' ? contender.size + DISCARDED : contender.size;
    if (this.#runsUntilCount-- === 0) {
      this.#runsUntilCount = RUNS_BETWEEN_COUNTS - 1;
    } else if (!mayHaveNews(observation, size, this.#smallest, this.#most)) {
      return;
    }
    this.#examine(contender, size);
  }

  /** Whether a run that passed, and was not discarded, has reached the branch. */
  hasPassed(branch: number): boolean {
    return (this.#most[branch] ?? 0) > 0;
  }

  /** About how many runs have had the rarest of the entry's features. */
  commonness(entry: Entry): number {
    let fewest = Infinity;
    for (const feature of entry.features) {
      fewest = Math.min(fewest, this.#runs[feature] as number);
    }
    return fewest * RUNS_BETWEEN_COUNTS;
  }

  /** The entry that reaches the branch the fewest times. */
  holderOf(branch: number): Entry | undefined {
    const features = BUCKET_STARTS.map((_, bucket) => branch * BUCKETS + bucket);
    return features.map((feature) => this.#holders.get(feature)).find((holder) => holder !== undefined);
  }

  /** The branches that the entry is kept for. */
  branchesOf(entry: Entry): number[] {
    return entry.features.map((feature) => Math.floor(feature / BUCKETS));
  }

  #examine(contender: CorpusCandidate, size: number): void {
    const { branches, branchCount, hits } = contender.execution.observation;
    for (let at = 0; at < branchCount; at++) {
      const branch = branches[at] as number;
      if (branch >= this.#most.length) {
        this.#makeRoom(branch);
      }
      const count = hits[at] as number;
      const feature = featureOf(branch, count);
      (this.#runs[feature] as number)++;
      if (size < (this.#smallest[feature] as number)) {
        this.#claim(contender, branch, feature, size);
      }
      if (count > (this.#most[branch] as number) && size < DISCARDED) {
        this.#setRecord(contender, branch, count);
      }
    }
  }

  #claim(contender: CorpusCandidate, branch: number, feature: number, size: number): void {
    const before = this.#smallest[feature] as number;
    const isNew = before === UNSEEN || (before >= DISCARDED && size < DISCARDED);
    if (before === UNSEEN && this.holderOf(branch) === undefined) {
      this.reached.push(branch);
    }
    const entry = contender.claim(this.#holders.get(feature), isNew ? 'discovery' : 'none');
    this.#holders.set(feature, entry);
    this.#smallest[feature] = size;
    if (entry.features.length < MAX_FEATURES_OF_ENTRY) {
      entry.features.push(feature);
    }
  }

  #setRecord(contender: CorpusCandidate, branch: number, count: number): void {
    const holder = this.#recordHolders.get(branch);
    this.#most[branch] = count;
    if (count <= MAX_RECORD) {
      this.#recordHolders.set(branch, contender.claim(holder, 'progress'));
    } else {
      this.#corpus.transfer(holder, undefined);
      this.#recordHolders.delete(branch);
    }
  }

  #makeRoom(branch: number): void {
    const capacity = Math.max(256, 2 * (branch + 1));
    const smallest = new Int32Array(capacity * BUCKETS).fill(UNSEEN);
    const runs = new Uint32Array(capacity * BUCKETS);
    const most = new Uint32Array(capacity);
    most.set(this.#most);
    this.#most = most;
    smallest.set(this.#smallest);
    runs.set(this.#runs);
    this.#smallest = smallest;
    this.#runs = runs;
  }
}

function featureOf(branch: number, count: number): number {
  return branch * BUCKETS + (BUCKET_OF_HITS[Math.min(count, TOP_BUCKET_START)] as number);
}

/** Nearly every run has none. This loop calls nothing, which makes it several times faster than the full one. */
function mayHaveNews(
  observation: Observation,
  size: number,
  smallest: Int32Array,
  most: Uint32Array,
): boolean {
  const { branches, branchCount, hits } = observation;
  const isAccepted = size < DISCARDED;
  for (let at = 0; at < branchCount; at++) {
    const branch = branches[at] as number;
    const count = hits[at] as number;
    if (
      branch >= most.length ||
      size < (smallest[featureOf(branch, count)] as number) ||
      (count > (most[branch] as number) && isAccepted)
    ) {
      return true;
    }
  }
  return false;
}
