import { climbing, pickComparison, pickTarget } from './climb.ts';
import { grow } from './grow.ts';
import { havoc } from './havoc.ts';
import { plain } from './plain.ts';
import { scatterGoals } from './scatter.ts';
import { smallHavoc } from './small-havoc.ts';
import { solve } from './solve.ts';
import type { Stage } from './stage.ts';

/** The first stage also opens the search. `npm run bench -- --without NAME` shows what a row is worth. */
export const STAGES: readonly Stage[] = [
  // Its energy never fades, so that the search is never blind to what fast-check would find.
  { name: 'plain', energy: { gaining: 1.5, stalled: 1.5 }, run: plain },
  // Once coverage stalls, the cheapest runs are the best use of the time.
  { name: 'small-havoc', energy: { gaining: 3, stalled: 5 }, run: smallHavoc },
  { name: 'havoc', energy: { gaining: 3, stalled: 2 }, run: havoc },
  // It works on new entries, so it has little to do once none come.
  { name: 'solve', energy: { gaining: 3, stalled: 0.7 }, run: solve },
  // Many comparisons can never match.
  { name: 'climb-comparisons', energy: { gaining: 2, stalled: 0.5 }, run: climbing(pickComparison) },
  // Somebody has said that a target leads to bugs, so it keeps its share through a long plateau.
  { name: 'climb-targets', energy: { gaining: 2, stalled: 2 }, run: climbing(pickTarget) },
  { name: 'scatter', energy: { gaining: 1, stalled: 0.5 }, run: scatterGoals },
  // Long inputs are slow, and few bugs need one.
  { name: 'grow', energy: { gaining: 0.5, stalled: 0.2 }, run: grow },
];
