import { compareChoices } from '@longcheck/protocol/simpler';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Shrinker } from '../src/shrinker/shrinker.ts';
import { SHRINK_PASSES } from '../src/shrinker/table.ts';
import { hashOf } from '../src/tree/hash.ts';
import { domainOf, EVERY_KIND } from './inputs.ts';

/** Runs one pass to its end. */
function apply(pass, domain, root, fails) {
  const shrinker = new Shrinker(root);
  const drafts = [];
  const trials = pass.run(shrinker);
  for (let trial = trials.next(); !trial.done;) {
    drafts.push(hashOf(trial.value));
    const candidate = domain.rebuild(trial.value);
    trial = trials.next(fails(...candidate.args) ? candidate.root : undefined);
  }
  return { ...domain.rebuild(shrinker.best), drafts };
}

const list = [fc.array(fc.nat(99))];
const two = [fc.nat(99), fc.nat(99)];
const lists = [fc.array(fc.array(fc.nat(99)))];
const { nested } = fc.letrec((tie) => ({
  nested: fc.array(tie('nested'), { maxLength: 2, depthIdentifier: 'nested' }),
}));
const letter = [fc.oneof(fc.constant('x'), fc.constantFrom('a', 'b', 'c'))];
const pickC = {
  kind: 'group',
  keys: null,
  children: [{ kind: 'branch', index: 1, children: [{ kind: 'pick', index: 2, label: null }] }],
};

/** What each pass is for: the arbitraries, a failing input, when an input fails, and what the pass makes of it. */
const PURPOSES = {
  'reset-subtrees': [lists, [[[5, 6], [7]]], (all) => all[1]?.[0] === 7, [[[], [7]]]],
  'delete-runs': [list, [[1, 2, 7, 3, 4]], (items) => items.includes(7), [[7]]],
  'hoist-descendants': [[nested], [[[[[], []]]]], (value) => JSON.stringify(value).includes(','), [[[], []]]],
  'lower-equal-values': [two, [50, 50], (a, b) => a === b && a > 9, [10, 10]],
  'lower-integers': [two, [50, 60], (a) => a > 9, [10, 0]],
  'lower-floats': [[fc.double()], [2.718], (x) => x > 2, [3]],
  'lower-units': [[fc.string()], ['xyz'], (text) => text[1] >= 'b', [' b ']],
  'lower-alternatives': [letter, pickC, (value) => value === 'b' || value === 'c', ['b']],
  'delete-and-lower': [
    [fc.nat(9), ...list],
    [3, [1, 2, 7]],
    (count, items) => count === items.length && items.includes(7),
    [1, [7]],
  ],
  'merge-lists': [lists, [[[1], [2]]], (all) => all.flat().length === 2, [[[], [1, 2]]]],
  reorder: [list, [[3, 1, 2]], () => true, [[1, 2, 3]]],
  'delete-equal-items': [
    [fc.string(), fc.string()],
    ['ab', 'ab'],
    (a, b) => a === b && a.includes('b'),
    ['b', 'b'],
  ],
  'lower-pairs': [two, [50, 53], (a, b) => b - a === 3, [0, 3]],
  'move-amounts': [two, [50, 60], (a, b) => a + b === 110, [11, 99]],
  'merge-numbers': [two, [50, 60], (a, b) => (a + b) % 100 === 10, [0, 10]],
  'settle-nearby': [[fc.nat()], [7003], (n) => n % 1000 === 3, [3]],
  'try-every-unit': [[fc.string()], ['z'], (text) => text === 'z' || text === '%', ['%']],
  'delete-pairs': [[fc.string()], ['(x)'], (text) => /^(x|\(x\))$/.test(text), ['x']],
  'overwrite-items': [list, [[1, 5, 7]], (items) => items[1] === 5 && items.includes(7), [[7, 5]]],
};

const everyKind = domainOf(...EVERY_KIND);
const starts = Array.from({ length: 3 }, () => everyKind.generate());

describe.each(SHRINK_PASSES)('$name', (pass) => {
  it('does what it is for', () => {
    const [arbitraries, start, fails, expected] = PURPOSES[pass.name];
    const domain = domainOf(...arbitraries);
    const { root } = Array.isArray(start) ? domain.inputOf(...start) : domain.rebuild(start);
    expect(apply(pass, domain, root, fails).args).toEqual(expected);
  });

  it('ends with a tree that still fails and is no less simple, and tries no draft twice', () => {
    for (const start of starts) {
      const fails = (commands) => commands.some(([, key]) => key === start.args[0][0][1]);
      const { root, args, drafts } = apply(pass, everyKind, start.root, fails);
      expect(fails(...args)).toBe(true);
      expect(compareChoices(root, start.root)).toBeLessThanOrEqual(0);
      expect(new Set(drafts).size).toBe(drafts.length);
    }
  });

  it('changes nothing where no other input fails', () => {
    const { root } = starts[0];
    const before = hashOf(root);
    expect(hashOf(apply(pass, everyKind, root, () => false).root)).toBe(before);
  });
});
