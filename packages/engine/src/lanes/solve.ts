import { rerun } from '../attempt.ts';
import type { Outcome, Steps } from '../attempt.ts';
import type { Comparison } from '../observation.ts';
import { solveCharacters } from '../solvers/character-codes.ts';
import { aimAt, descend } from '../solvers/descent.ts';
import type { Aim } from '../solvers/descent.ts';
import { repair } from '../solvers/repair.ts';
import { substitutions } from '../solvers/substitutions.ts';
import type { Traced } from '../solvers/traced.ts';
import { hashOf } from '../tree/hash.ts';
import { replaceAll } from '../tree/places.ts';
import type { Lane, Workbench } from './lane.ts';
import { matchLength } from './lengths.ts';
import { traceAnother, traceEntry, tracePadded } from './tracing.ts';
import { Wear } from './wear.ts';

const MAX_COMPARISONS_OF_TURN = 48;
const MAX_PROPOSALS_OF_COMPARISON = 24;
const MAX_AIMS_OF_TURN = 4;

/** A site is worked on this many times for certain, and after that ever more rarely. */
const SURE_TURNS = 6;

/** Traces each new entry once, and tries to turn each comparison that it made. */
export function* solveLane(bench: Workbench): Lane {
  const { rng, unsolved } = bench;
  const sites = new Wear();
  for (;;) {
    // The newest entry leads deeper, and the oldest must not wait for ever.
    const fresh = rng.chance(0.7) ? unsolved.pop() : unsolved.shift();
    if (fresh?.claims === 0) {
      continue;
    }
    const traced = fresh === undefined ? yield* traceAnother(bench) : yield* traceEntry(bench, fresh);
    if (traced !== undefined) {
      yield* solve(bench, traced, sites);
    }
    if (fresh === undefined) {
      yield undefined;
      continue;
    }
    const padded = traced && (yield* tracePadded(bench, traced));
    if (padded !== undefined) {
      yield* solve(bench, padded, sites);
    }
  }
}

function* solve(bench: Workbench, traced: Traced, sites: Wear): Steps {
  const { rng, feedback } = bench;
  const { input, places, comparisons } = traced;
  sites.begin(comparisons);
  // A comparison that has never matched stays worth a try for longer.
  const wear = (comparison: Comparison): number =>
    sites.turnsAt(comparison) / (feedback.distances.hasMatched(comparison.site) ? 1 : 4);
  const chosen = rng
    .sample(comparisons, comparisons.length)
    .filter((comparison) => rng.chance(Math.sqrt(SURE_TURNS / (wear(comparison) + 1))))
    .sort((left, right) => wear(left) - wear(right))
    .slice(0, MAX_COMPARISONS_OF_TURN);

  const tried = new Set([hashOf(input.root)]);
  const aims: Aim[] = [];
  for (const comparison of chosen) {
    const isEarly = wear(comparison) < SURE_TURNS || rng.chance(0.1);
    sites.add(comparison);
    const proposals = substitutions(rng, places, comparison);
    for (const proposal of rng.sample(proposals, isEarly ? MAX_PROPOSALS_OF_COMPARISON : 4)) {
      const draft = replaceAll(input.root, proposal);
      const hash = hashOf(draft);
      if (tried.has(hash)) {
        continue;
      }
      tried.add(hash);
      const outcome = yield rerun(
        draft,
        'replace-operand',
        input.seed,
        isEarly ? 'comparisons' : 'distances',
      );
      if (isEarly && outcome?.gain === 'none') {
        keepIfKeyArrived(bench, comparison, outcome);
        yield* repair(rng, comparisons, outcome);
      }
    }
    const aim = isEarly ? aimAt(comparisons, comparison) : undefined;
    if (aim !== undefined) {
      aims.push(aim);
      yield* matchLength(bench, traced, comparison);
    }
  }
  const { numbers, bigints } = bench.dictionary.everywhere;
  const constants = [...numbers.filter(Number.isSafeInteger), ...bigints].filter((value) => value > 256);
  const moduli = [2 ** 32, ...rng.sample(constants, 3)].map(BigInt);
  yield* descend(rng, traced, aims.slice(0, MAX_AIMS_OF_TURN), moduli);
  yield* solveCharacters(rng, traced, aims.slice(0, MAX_AIMS_OF_TURN));
}

/** A key that is now there shows in no branch until its value is right too, so the input is kept to work on. */
function keepIfKeyArrived(bench: Workbench, comparison: Comparison, outcome: Outcome): void {
  if (comparison.kind !== 'missing-key' || outcome.status !== 'passed') {
    return;
  }
  const isStillMissing = outcome.observation.comparisons.some(
    (other) => 'key' in other && other.key === comparison.key,
  );
  const entry = isStillMissing ? undefined : bench.feedback.keepForKey(comparison.key, outcome);
  if (entry !== undefined) {
    bench.unsolved.push(entry);
  }
}
