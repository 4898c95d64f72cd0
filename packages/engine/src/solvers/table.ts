import { substituteOperands } from './input-to-state.ts';
import { matchLengths } from './length.ts';
import { repairEdits } from './repair.ts';
import { followSlopes } from './slope.ts';
import type { Solver } from './solver.ts';

/** They take a problem in this order. `npm run bench -- --without NAME` shows what a row is worth. */
export const SOLVERS: readonly Solver[] = [
  { name: 'input-to-state', solve: substituteOperands },
  { name: 'length', solve: matchLengths },
  { name: 'slope', solve: followSlopes },
  // Last, since it works on the edits of the others.
  { name: 'repair', solve: repairEdits },
];
