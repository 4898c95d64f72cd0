import type { Contender } from './contender.ts';
import type { Corpus } from './corpus.ts';
import type { Entry } from './entry.ts';

/** Hit counts are told apart up to 4, and above that by ever wider steps. */
const BUCKET_STARTS = [1, 2, 3, 4, 6, 8, 12, 16, 32, 64, 128];
const BUCKETS = BUCKET_STARTS.length;
const BUCKET_OF_HITS = Uint8Array.from({ length: 128 }, (_, hits) =>
  BUCKET_STARTS.findLastIndex((start) => start <= hits),
);

/** Up to this, each higher count is progress, as in a loop that checks a signature byte by byte. */
const MAX_RECORD = 64;

const UNSEEN = 0xffff_ffff;

/** Added to the size of an input that `fc.pre` rejected, so that any accepted one takes its place. */
const DISCARDED = 0x4000_0000;

const MAX_FEATURES_OF_ENTRY = 8;

/** A feature is a branch with a range of hit counts. The smallest input that has it holds it. */
export class BranchFeedback {
  /** In the order of their discovery. */
  readonly reached: number[] = [];
  #isReached = new Uint8Array(0);
  #smallest = new Uint32Array(0);
  #runs = new Uint32Array(0);
  #most = new Uint32Array(0);
  readonly #holders = new Map<number, Entry>();
  readonly #recordHolders = new Map<number, Entry>();
  readonly #corpus: Corpus;

  constructor(corpus: Corpus) {
    this.#corpus = corpus;
  }

  judge(contender: Contender): void {
    const { branches, branchCount, hits } = contender.execution.observation;
    const size = contender.execution.status === 'discarded' ? contender.size + DISCARDED : contender.size;
    for (let at = 0; at < branchCount; at++) {
      const branch = branches[at] as number;
      if (branch >= this.#isReached.length) {
        this.#makeRoom(branch);
      }
      const count = hits[branch] as number;
      const feature = branch * BUCKETS + (count < 128 ? (BUCKET_OF_HITS[count] as number) : BUCKETS - 1);
      (this.#runs[feature] as number)++;
      if (size < (this.#smallest[feature] as number)) {
        this.#claim(contender, branch, feature, size);
      }
      if (count > (this.#most[branch] as number) && size < DISCARDED) {
        this.#setRecord(contender, branch, count);
      }
    }
  }

  /** How many runs have had the rarest of the entry's features. */
  commonness(entry: Entry): number {
    let fewest = Infinity;
    for (const feature of entry.features) {
      fewest = Math.min(fewest, this.#runs[feature] as number);
    }
    return fewest;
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

  #claim(contender: Contender, branch: number, feature: number, size: number): void {
    const before = this.#smallest[feature] as number;
    const isNew = before === UNSEEN || (before >= DISCARDED && size < DISCARDED);
    const entry = contender.claim(this.#holders.get(feature), isNew ? 'discovery' : 'none');
    this.#holders.set(feature, entry);
    this.#smallest[feature] = size;
    if (entry.features.length < MAX_FEATURES_OF_ENTRY) {
      entry.features.push(feature);
    }
    if (this.#isReached[branch] === 0) {
      this.#isReached[branch] = 1;
      this.reached.push(branch);
    }
  }

  #setRecord(contender: Contender, branch: number, count: number): void {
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
    const isReached = new Uint8Array(capacity);
    const smallest = new Uint32Array(capacity * BUCKETS).fill(UNSEEN);
    const runs = new Uint32Array(capacity * BUCKETS);
    const most = new Uint32Array(capacity);
    most.set(this.#most);
    this.#most = most;
    isReached.set(this.#isReached);
    smallest.set(this.#smallest);
    runs.set(this.#runs);
    this.#isReached = isReached;
    this.#smallest = smallest;
    this.#runs = runs;
  }
}
