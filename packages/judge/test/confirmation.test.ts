import { describe, expect, test } from 'vitest';
import { confirm, SEEDED_NOTE } from '../src/confirmation.ts';
import { replayExamples } from '../src/confirmation/replay.ts';
import { lackOf } from '../src/surroundings/lacks.ts';

const symptom = (signature, kind = 'falsified') => ({ kind, signature, message: signature, frames: [] });
const BUG = symptom('bug');
const HANG = symptom('hang', 'hang');
const treeOf = (value, seed = 0) => `[${seed},${value}]`;
const SLOW = 'slow';

/**
 * Answers an inquiry for a program that is given a value, the state of its process and a seed. It returns a
 * symptom, `SLOW` for a run that is slow once, or nothing. The controls are the values -1 and -2.
 */
function conduct(inquiry, program) {
  let processes = 0;
  let step = inquiry.next();
  while (!step.done) {
    processes++;
    const state = new Set();
    const run = (tree, position) => {
      const [seed, value] = JSON.parse(tree);
      const result = program(value, state, seed);
      const failure = result && result !== SLOW ? result : undefined;
      const needs = { lack: failure && lackOf([failure]), reached: [], unreached: [] };
      const verdict = failure ? 'fails' : 'passes';
      return {
        verdict,
        symptom: failure,
        printed: `[${value}]`,
        wasSlowOnce: result === SLOW,
        needs,
        position,
      };
    };
    const controls = step.value.withControls ? [-1, -2].map((value) => run(treeOf(value), 0)) : [];
    const runs = step.value.trials.map(({ input }, position) => run(input.tree, position));
    step = inquiry.next({ runs, controls, isCutShort: false });
  }
  return { conclusion: step.value, processes };
}

/** Whether this is the first time in the process. */
const isNew = (state, key) => !state.has(key) && state.add(key).size > 0;

describe('a suspect', () => {
  function rule(program, { seen = BUG, seed = 0, ...suspicion } = {}) {
    const finding = (value) => ({ ...seen, notes: [], example: { tree: treeOf(value, seed), printed: '' } });
    const inquiry = confirm({
      propertyId: 'p',
      first: finding(90),
      smallest: finding(10),
      isKnown: false,
      mayBeReplaced: true,
      otherSignatures: [],
      earlierFailures: [],
      hasPassedInSearch: true,
      freshSeeds: [1, 2, 3],
      ...suspicion,
    });
    return conduct(inquiry, program).conclusion;
  }

  test('is confirmed by its smallest example that fails alone', () => {
    expect(rule(() => BUG).finding).toMatchObject({ reproducible: true, example: { printed: '[10]' } });
    expect(rule((value) => value > 50 && BUG).finding.example.printed).toBe('[90]');
  });

  test('that passes alone is not reproducible, unless it is stored, an outage or the leftovers of a failure', () => {
    const leaky = (value, state) =>
      value === 3 ? isNew(state, 'lock') && symptom('first') : state.has('lock') && BUG;
    const lack = lackOf([{ message: 'getaddrinfo EAI_AGAIN rates.example' }]);
    expect(rule(leaky, { earlierFailures: [treeOf(4)] }).finding).toMatchObject({ reproducible: false });
    expect(rule(leaky, { earlierFailures: [treeOf(3)] })).toEqual({ type: 'nothing' });
    expect(rule(leaky, { isKnown: true })).toEqual({ type: 'nothing' });
    expect(rule(leaky, { lack }).type).toBe('surroundings');
  });

  test('gives way to what it does alone', () => {
    const other = () => symptom('other');
    expect(rule(other)).toMatchObject({ type: 'other-failure', finding: { signature: 'other' } });
    expect(rule(other, { otherSignatures: ['other'] })).toEqual({ type: 'nothing' });
    expect(rule(other, { mayBeReplaced: false }).finding).toMatchObject({ ...BUG, reproducible: false });
  });

  test('says whether it needs its seed, and is nothing if repeating a seed is its cause', () => {
    expect(rule((_, __, seed) => seed === 77 && BUG, { seed: 77 }).finding.notes).toEqual([SEEDED_NOTE]);
    expect(rule(() => BUG, { seed: 77 }).finding.notes).toEqual([]);
    const disk = new Set([77]);
    expect(rule((_, __, seed) => !isNew(disk, seed) && BUG, { seed: 77 })).toEqual({ type: 'nothing' });
  });

  test('that hung is confirmed by running out of memory', () => {
    const { finding } = rule(() => symptom('out-of-memory', 'out-of-memory'), { seen: HANG });
    expect(finding).toMatchObject({ kind: 'out-of-memory', reproducible: true });
  });

  test('that hung is set-up if it is slow once for all inputs, and a hang if once for each', () => {
    expect(rule((_, state) => isNew(state, 'table') && SLOW, { seen: HANG }).type).toBe('set-up');
    expect(rule((value, state) => isNew(state, value) && SLOW, { seen: HANG }).finding).toMatchObject(HANG);
    expect(rule(() => undefined, { seen: HANG }).type).toBe('within-limit');
  });
});

describe('a replay', () => {
  function replay(values, program) {
    const examples = values.map((value) => ({ propertyId: 'p', input: { tree: treeOf(value) } }));
    const results = new Map();
    const inquiry = replayExamples(examples, { attempts: 3, hang: HANG, settle: results.set.bind(results) });
    const { processes } = conduct(inquiry, program);
    const verdicts = examples.map((example) => results.get(example).verdict ?? results.get(example).problem);
    return { verdicts, processes };
  }

  test('takes one process where all pass, and one for a steady failure', () => {
    expect(replay([1, 2, 3], () => undefined)).toEqual({
      verdicts: ['passes', 'passes', 'passes'],
      processes: 1,
    });
    expect(replay([1, 2], () => BUG)).toEqual({ verdicts: ['fails', 'fails'], processes: 2 });
  });

  test.each([
    [
      'makes another fail',
      (value, state) => (value === 1 ? state.add('x') : state.has('x')) && BUG,
      ['fails', 'passes'],
    ],
    ['makes another, and itself, pass', (_, state) => isNew(state, 'x') && BUG, ['fails', 'fails']],
    ['passes, and makes another fail', (_, state) => !isNew(state, 'x') && BUG, ['passes', 'passes']],
  ])('is not misled by an example that %s', (_, program, verdicts) => {
    expect(replay([1, 2], program).verdicts).toEqual(verdicts);
  });

  test('does not take a failure by chance for leftovers', () => {
    let runs = 0;
    expect(replay([1], () => ++runs === 2 && BUG).verdicts).toEqual(['flaky']);
  });

  test('gives no verdict where the surroundings are at fault', () => {
    expect(replay([1], () => symptom('fetch failed')).verdicts).toEqual([expect.stringContaining('network')]);
  });

  test.each([
    ['passes', 'any input pays for', (_, state) => isNew(state, 'table') && SLOW],
    ['fails', 'each input pays for', (value, state) => isNew(state, value) && SLOW],
    [/gets no verdict/, 'only it pays for', (value, state) => value === 1 && isNew(state, 'table') && SLOW],
  ])('says %s of a slow first run that %s', (verdict, _, program) => {
    expect(replay([1], program).verdicts[0]).toMatch(verdict);
  });

  test('gives no verdict where the property does not run', () => {
    const settled = [];
    const example = { propertyId: 'gone', input: { tree: treeOf(1) } };
    const inquiry = replayExamples([example], {
      attempts: 1,
      hang: HANG,
      settle: (each) => settled.push(each),
    });
    inquiry.next();
    expect(inquiry.next({ runs: [undefined], controls: [], isCutShort: true }).done).toBe(true);
    expect(settled).toEqual([]);
  });
});

test('screened examples that fail share one process, and one that passes there gets all its attempts', () => {
  const settled = [];
  const examples = [1, 2, 3, 4].map((value) => ({
    propertyId: 'p',
    input: { tree: treeOf(value) },
    screen: true,
  }));
  const settle = ({ input }, { verdict, attempts }) => settled.push([input.tree, verdict, attempts]);
  const inquiry = replayExamples(examples, { attempts: 3, hang: HANG, settle });
  expect(conduct(inquiry, (value) => value !== 2 && BUG).processes).toBe(2);
  expect(settled).toEqual([
    ...[1, 3, 4].map((value) => [treeOf(value), 'fails', 1]),
    [treeOf(2), 'passes', 3],
  ]);
});
