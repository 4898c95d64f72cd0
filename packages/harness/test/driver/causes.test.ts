import { compareCauses, groupByCause } from '@longcheck/judge/causes';
import { sliceEventSchema } from '@longcheck/protocol/slice';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Suspects } from '@longcheck/supervisor/suspects';
import { load } from '../../../instrument/test/load.ts';
import { search, subjectOf } from './subjects.ts';

/** Searches `check`, which the source declares. A second search of one path is of another commit of that file. */
function searchSource(source, arbitraries, { path, isTest, ...options } = {}) {
  const check = load(`${source}\nreturn check;`, { path, isTest });
  return search(subjectOf(fc, arbitraries, check), { maxRuns: 1500, ...options });
}

const printed = (findings) => findings.map(({ example }) => example.printed).sort();
const stored = (findings) => findings.map((finding, at) => ({ ...finding, id: `id${at}` }));
const groupCount = (findings) => new Set(groupByCause(stored(findings)).values()).size;

/** Every bug of `lines` fails the same assertion. */
const weigh = (lines) => `function weigh(n) {\n${lines}\nreturn n;\n}\nconst check = (n) => weigh(n) >= 0;`;
const HEAVY = 'if (n > 300) return -n;';
const MAGIC = 'if (n === 77) return -1;';

describe('two bugs under one assertion', () => {
  it.each([
    ['a rare one beside an easy one', weigh(`${HEAVY}\n${MAGIC}`), ['[301]', '[77]']],
    ['one that shrinks into the other', weigh(`if (n > 9000) return -2;\n${HEAVY}`), ['[301]', '[9001]']],
    [
      'two that one input can have together',
      weigh('let m = n;\nif (n % 7 === 3) m = -1;\nif (n % 5 === 4) m = -2;\nn = m;'),
      ['[3]', '[4]'],
    ],
    ['one with no branch of its own', weigh(`${MAGIC}\nn = n << 12;`), ['[524288]', '[77]']],
    [
      'two that end in one error path',
      `function describe(n) { return n < -1 ? 'far' : 'near'; }
       function check(n) {
         let level = 0;
         if (n === 40) level = -1;
         if (n === 50) level = -2;
         if (level < 0) throw new Error('Wrong: ' + describe(level));
       }`,
      ['[40]', '[50]'],
    ],
  ])('are two failures: %s', async (_, source, examples) => {
    const { findings, events } = await searchSource(source, [fc.nat()]);
    expect(printed(findings)).toEqual(examples);
    expect([compareCauses(findings[0].cause, findings[1].cause), groupCount(findings)]).toEqual([
      'different',
      2,
    ]);
    expect(events.map((event) => sliceEventSchema.parse(event))).toEqual(events);
  });

  it('are two failures in a test file, though both end in its `return false`', async () => {
    const source = weigh(`${HEAVY}\n${MAGIC}`).replace(
      'weigh(n) >= 0',
      '{ if (weigh(n) < 0) return false; }',
    );
    const { findings } = await searchSource(source, [fc.nat()], { isTest: true });
    expect(printed(findings)).toEqual(['[301]', '[77]']);
  });

  it('are two suspects, also for a search that starts again', async () => {
    const source = weigh(`${HEAVY}\n${MAGIC}`);
    const suspects = new Suspects([]);
    const admit = ({ events }) => {
      for (const { stage, finding } of events.filter(({ type }) => type === 'failure')) {
        suspects.admit(finding).shrunk = stage === 'final' ? finding : undefined;
      }
    };
    admit(await searchSource(source, [fc.nat()]));
    admit(await searchSource(source, [fc.nat()], { known: suspects.asKnown(), seed: 2 }));
    expect(printed(suspects.all.map(({ shrunk }) => shrunk))).toEqual(['[301]', '[77]']);
  });
});

describe('one bug', () => {
  it.each([
    [
      'is reached by paths that always fail',
      `const negate = (n) => -n;\n${weigh('if (n === 20) return negate(n);\nif (n === 30) return negate(n + 1);')}`,
    ],
    ['makes later code run', weigh("const label = n > 1e6 ? 'huge' : 'small';\nn = 5000 - n;")],
    [
      'is printed in several ways',
      `function show(n) { if (n % 2) return 'odd'; if (n % 3) return 'even'; return 'sixth'; }
       function check(n) { if (n > 300) throw new Error('Wrong: ' + show(n)); }`,
    ],
    [
      'lies behind branches that few runs pass',
      weigh('let k = 0;\nif (n % 1000 === 998) k++;\nif (n % 1000 === 444) k--;\nif (n > 5000) return -1;'),
    ],
  ])('is one failure though it %s', async (_, source) => {
    const [first, second] = [
      await searchSource(source, [fc.nat()], { path: '/project/one.js' }),
      await searchSource(source, [fc.nat()], { path: '/project/one.js', seed: 2, maxRuns: 200 }),
    ];
    expect([first.findings.length, second.findings.length]).toEqual([1, 1]);
    expect(compareCauses(first.findings[0].cause, second.findings[0].cause)).not.toBe('different');
  });

  it('is one group of its symptoms, apart from a bug that shares their error path', async () => {
    const source = `
      function fail(Kind) { throw new Kind('no'); }
      function check(n, action) {
        const mode = n === 31 ? 'broken' : 'fine';
        if (mode === 'broken') fail(action ? TypeError : RangeError);
        if (n === 64) fail(SyntaxError);
      }`;
    const { findings } = await searchSource(source, [fc.nat(), fc.boolean()]);
    expect([findings.length, groupCount(findings)]).toEqual([3, 2]);
  });

  it('is one group by its input where there are no probes, but not with a special case of it alone', async () => {
    const groupsOf = async (errors) => {
      const subject = subjectOf(fc, [fc.string({ unit: 'binary-ascii' })], (text) => {
        if (text.startsWith('~')) throw new (errors[text.slice(1, 2)] ?? Error)();
      });
      const { findings } = await search(subject, { maxRuns: 6000 });
      return [findings.length, groupCount(findings)];
    };
    expect(await groupsOf({ '\0': TypeError, '\x01': RangeError })).toEqual([3, 1]);
    expect(await groupsOf({ '\0': TypeError })).toEqual([2, 2]);
  });
});

describe('on a later commit', () => {
  const path = '/project/weigh.js';
  const findingsOf = async (source, options) =>
    (await searchSource(source, [fc.nat()], { path, maxRuns: 400, ...options })).findings;

  it.each([
    ['edited elsewhere', HEAVY, `if (n === 5) n++;\n${HEAVY}`, 'same'],
    ['partly fixed', HEAVY, 'if (n > 900 && n % 2) return -n;', 'unclear'],
    ['partly fixed, value by value', 'if (n === 77 || n === 78) return -1;', MAGIC, 'unclear'],
    ['replaced by another', HEAVY, MAGIC, 'different'],
    ['replaced by one for another value', MAGIC, 'if (n === 88) return -1;', 'different'],
  ])('a bug is %s', async (_, before, after, likeness) => {
    const [[old], [fresh]] = [await findingsOf(weigh(before)), await findingsOf(weigh(after))];
    expect(compareCauses(old.cause, fresh.cause)).toBe(likeness);
  });

  it('a bug is the same with other names, in another file', async () => {
    const [old] = await findingsOf(weigh(HEAVY));
    const renamed = weigh(HEAVY).replaceAll('weigh', 'mass').replaceAll(/\bn\b/g, 'grams');
    const [fresh] = await findingsOf(renamed, { path: '/project/mass.js' });
    expect(compareCauses(old.cause, fresh.cause)).toBe('same');
  });

  it('a released failure gains its cause once, keeps its example, and is told from a simpler new bug', async () => {
    const [{ cause: _, ...released }] = stored(await findingsOf(weigh(HEAVY)));
    const source = weigh(`${HEAVY}\n${MAGIC}`);
    const findings = await findingsOf(source, { known: [released] });
    expect(findings).toMatchObject([
      { example: released.example, kinship: { same: 'id0' }, cause: { code: [{ isAlarm: false }] } },
      { example: { printed: '[77]' }, kinship: { different: ['id0'] } },
    ]);
    expect(await findingsOf(source, { known: stored(findings) })).toEqual([]);
  });

  const table = (entries) =>
    `const BAD = new Set([${entries}]);\n${weigh('if (n > 5000 || BAD.has(n)) return -1;')}`;
  it.each([
    [
      'another value',
      weigh('if (n > 300) return -1;'),
      weigh('if (n > 300 || n === 123) return -1;'),
      (n) => n === 123,
    ],
    [
      'a wider range',
      weigh('if (n > 300 && n < 9e8) return -1;'),
      weigh('if (n > 300 && n < 9e8 + 3) return -1;'),
      (n) => n >= 9e8,
    ],
    ['a new table entry', table('11, 22, 33, 44'), table('11, 22, 33, 4321, 44'), (n) => n === 4321],
  ])('the variants hold an input with %s, which no code tells apart', async (_, before, after, isNew) => {
    const known = stored(await findingsOf(before));
    for (const seed of [1, 2, 3]) {
      const { findings, variants } = await searchSource(after, [fc.nat()], {
        path,
        known,
        seed,
        maxRuns: 600,
      });
      const inputs = [...findings, ...variants].map(({ example }) => JSON.parse(example.printed)[0]);
      expect(inputs.filter(isNew)).not.toEqual([]);
      expect(new Set([...findings, ...variants].map(({ kinship }) => kinship.same))).toEqual(
        new Set(['id0']),
      );
    }
  });
});
