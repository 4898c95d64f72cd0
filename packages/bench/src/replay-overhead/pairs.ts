import { median } from '../figures.ts';

const ALLOWED_SHARE = 0.1;
const ALLOWED_MILLISECONDS = 300;
/** A few pairs can agree by luck, so runs are never taken to be steadier than this share of their time. */
const LEAST_NOISE_SHARE = 0.02;

/** Two runs, one straight after the other, in milliseconds. */
export interface Pair {
  readonly plain: number;
  readonly replay: number;
}

export interface Overhead {
  readonly plain: number;
  readonly replay: number;
  /** The median of the pairs' differences, which a machine that drifts does not move. */
  readonly added: number;
  readonly standardError: number;
  readonly allowed: number;
}

export function overheadOf(pairs: readonly Pair[]): Overhead {
  const differences = pairs.map(({ plain, replay }) => replay - plain);
  const plain = median(pairs.map((pair) => pair.plain));
  const added = median(differences);
  const squares = differences.reduce((sum, difference) => sum + (difference - added) ** 2, 0);
  const noise = Math.max(Math.sqrt(squares / Math.max(pairs.length - 1, 1)), plain * LEAST_NOISE_SHARE);
  return {
    plain,
    replay: median(pairs.map((pair) => pair.replay)),
    added,
    standardError: noise / Math.sqrt(pairs.length),
    allowed: Math.max(plain * ALLOWED_SHARE, ALLOWED_MILLISECONDS),
  };
}

/** How far the answer is from the bound, on either side, in standard errors. */
export function certaintyOf(pairs: readonly Pair[]): number {
  const { added, allowed, standardError } = overheadOf(pairs);
  return Math.abs(allowed - added) / standardError;
}
