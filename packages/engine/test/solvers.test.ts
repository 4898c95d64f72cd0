import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Dictionary } from '../src/mutators/dictionary.ts';
import { Rng } from '../src/random.ts';
import { brokenIn } from '../src/solvers/broken-edit.ts';
import { SOLVERS } from '../src/solvers/table.ts';
import { TreePlaces } from '../src/tree/places.ts';
import { domainOf } from './inputs.ts';

/** `code` gives the two operands of the one comparison that a run makes. Returns the arguments that were tried. */
function solve(solver, arbitraries, start, code, before?) {
  const domain = domainOf(...arbitraries);
  const runOf = ({ root, args }) => {
    const [left, right] = code(...args);
    const comparisons = [{ site: 0, kind: 'equal', left, right }];
    return {
      status: 'passed',
      gain: 'none',
      effort: 1,
      input: { root, seed: 0 },
      observation: { comparisons },
    };
  };
  const first = runOf(domain.inputOf(...start));
  const { comparisons } = first.observation;
  const rng = new Rng(1);
  const steps = solver.solve({
    rng,
    dictionary: new Dictionary(rng),
    input: first.input,
    places: new TreePlaces(first.input.root),
    comparisons,
    chosen: [{ comparison: comparisons[0], isFresh: true }],
    broken: before ? brokenIn(first, runOf(domain.inputOf(...before)).observation.comparisons) : [],
  });
  const tried = [];
  for (let step = steps.next(); !step.done;) {
    const built = domain.generate(step.value.draft);
    tried.push(built.args);
    step = steps.next(runOf(built));
  }
  return tried;
}

const two = [fc.nat(), fc.nat()];

/** What each solver is for. The last item, where there is one, is the input before an edit broke it. */
const PURPOSES = {
  'input-to-state': [
    ['a number', two, [5, 6], (_, b) => [b, 48_271]],
    ['a part of a text', [fc.string()], ['id=ab;'], (text) => [text.slice(3, -1), 'root']],
  ],
  length: [['a long list', [fc.array(fc.nat())], [[1, 2]], (items) => [items.length, 700]]],
  slope: [
    ['a line', two, [5, 6], (_, b) => [3 * b + 1, 3_000_001]],
    ['a curve', two, [500, 6], (a) => [a * a, 999 * 999]],
    ['an exclusive or', two, [5, 6], (a) => [a ^ 0x5eadbeef, 0x12345]],
    ["a character's code", [fc.string()], ['abc'], (text) => [2 * text.charCodeAt(1) - 7, 163]],
  ],
  repair: [['a checksum', two, [9, 35], (a, b) => [b, 7 * a], [5, 35]]],
};

describe.each(SOLVERS)('$name', (solver) => {
  it.each(PURPOSES[solver.name])(
    'makes the operands meet for %s',
    (...[, arbitraries, start, code, before]) => {
      const meets = (args) => new Set(code(...args)).size === 1;
      expect(solve(solver, arbitraries, start, code, before).some(meets)).toBe(true);
    },
  );

  it('soon gives up where the input has no say', () => {
    const tried = solve(solver, [...two, fc.string()], [5, 6, 'abc'], () => [-1000, -2000]);
    expect(tried.length).toBeLessThan(30);
  });
});
