import type { Rng } from '../random.ts';
import type { Entry } from './entry.ts';

/** The entries that hold a claim. Each feature has one holder, so the corpus never outgrows the code. */
export class Corpus {
  readonly #entries: Entry[] = [];
  readonly #positions = new Map<Entry, number>();

  get entries(): readonly Entry[] {
    return this.#entries;
  }

  /** Passes a claim from one entry to another. Either may be missing. */
  transfer(from: Entry | undefined, to: Entry | undefined): void {
    if (to !== undefined && to.claims++ === 0) {
      this.#positions.set(to, this.#entries.push(to) - 1);
    }
    if (from !== undefined && --from.claims === 0) {
      this.#remove(from);
    }
  }

  /** Of a few entries drawn at random, the one that scores lowest. */
  tournament(rng: Rng, rounds: number, score: (entry: Entry) => number): Entry | undefined {
    let winner = rng.pick(this.#entries);
    for (let round = 1; winner !== undefined && round < rounds; round++) {
      const rival = rng.pick(this.#entries) as Entry;
      if (score(rival) < score(winner)) {
        winner = rival;
      }
    }
    return winner;
  }

  #remove(entry: Entry): void {
    const position = this.#positions.get(entry) as number;
    const last = this.#entries.pop() as Entry;
    this.#positions.delete(entry);
    if (last !== entry) {
      this.#entries[position] = last;
      this.#positions.set(last, position);
    }
  }
}
