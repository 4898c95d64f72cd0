import type { Observation } from '../observation.ts';
import type { CorpusCandidate } from './contender.ts';
import type { Entry } from './entry.ts';

/** A score to push up: a `target`, or how close a comparison has come. The best input holds it. */
export class Goal {
  /** -Infinity where the run did not get as far as the score. */
  readonly scoreOf: (observation: Observation) => number;
  best = -Infinity;
  holder: Entry | undefined;
  /** How many climbs in a row have not raised it. */
  failedClimbs = 0;

  constructor(scoreOf: (observation: Observation) => number) {
    this.scoreOf = scoreOf;
  }

  /** Whether the score is a new best. An equal score changes the holder if its input is smaller. */
  offer(contender: CorpusCandidate, score: number): boolean {
    if (score > this.best) {
      this.holder = contender.claim(this.holder, 'progress');
      this.best = score;
      this.failedClimbs = 0;
      return true;
    }
    if (score === this.best && this.holder !== undefined && contender.size < this.holder.size) {
      this.holder = contender.claim(this.holder, 'none');
    }
    return false;
  }
}
