import type { Execution, JudgedRun } from '../attempt.ts';
import type { Corpus } from './corpus.ts';
import { Entry } from './entry.ts';

/** One run while it is being judged. Most claim nothing, and so never become an entry. */
export class CorpusCandidate {
  readonly execution: Execution;
  readonly size: number;
  readonly effort: number;
  gain: JudgedRun['gain'] = 'none';
  entry: Entry | undefined;
  readonly #corpus: Corpus;

  constructor(corpus: Corpus, execution: Execution, size: number, effort: number) {
    this.#corpus = corpus;
    this.execution = execution;
    this.size = size;
    this.effort = effort;
  }

  /** Takes a feature from its holder, and returns the new holder. */
  claim(holder: Entry | undefined, gain: JudgedRun['gain']): Entry {
    this.entry ??= new Entry(this.execution.input, this.size, this.effort);
    this.#corpus.transfer(holder, this.entry);
    if (gain === 'discovery' || this.gain === 'none') {
      this.gain = gain;
    }
    return this.entry;
  }
}
