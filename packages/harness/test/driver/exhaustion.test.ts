import { randomBytes, randomInt, randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import { runInNewContext } from 'node:vm';
import * as fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { installProject } from '../runners/project.ts';
import { about, eventsOf, searchJob } from '../../../supervisor/test/slices.ts';
import { search, subjectOf } from './subjects.ts';

const { random } = Math;
const { now } = Date;
const otherRealm = runInNewContext('({ random: () => Math.random(), date: () => new Date() })');

async function stopOf(arbitraries, predicate, assignment = {}) {
  const { report } = await search(subjectOf(fc, arbitraries, predicate), { maxRuns: 200, ...assignment });
  return report.stoppedBy;
}

/** Only one input of the twenty gets as far as `read`. */
const stopWith = (read) => stopOf([fc.nat(19)], (n) => n !== 13 || [read()]);

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe('"every possible input tried"', () => {
  it.each([
    ['Math.random', () => Math.random()],
    ['a Math.random taken earlier', random],
    ["another realm's Math.random", otherRealm.random],
    ['randomBytes', () => randomBytes(1)],
    ['randomInt', () => randomInt(5)],
    ['randomUUID', randomUUID],
    ['getRandomValues', () => crypto.getRandomValues(new Uint8Array(1))],
    ["Web Crypto's randomUUID", () => crypto.randomUUID()],
    ['a Date.now taken earlier', now],
    ['new Date()', () => new Date()],
    ["another realm's new Date()", otherRealm.date],
    ['performance.now', () => performance.now()],
    ['process.hrtime', () => process.hrtime()],
    ['process.hrtime.bigint', () => process.hrtime.bigint()],
  ])('is not said of a predicate that uses %s', async (_name, read) => {
    expect(await stopWith(read)).toBe('runs');
  });

  it('is not said where a map reads the clock, or a predicate does after it has waited', async () => {
    expect(await stopOf([fc.nat(5).map((n) => n + Date.now())], () => true)).toBe('runs');
    expect(await stopOf([fc.nat(5)], () => Promise.resolve().then(() => now()))).toBe('runs');
  });

  it('is said where dates are only made from values, or the clock and randomness are faked', async () => {
    expect(await stopWith(() => new Date(2020, 1, 29))).toBe('exhausted');
    vi.useFakeTimers({ toFake: ['Date', 'performance', 'hrtime'] });
    vi.spyOn(Math, 'random').mockReturnValue(0.5);
    const faked = () => [new Date(), Date.now(), performance.now(), process.hrtime(), Math.random()];
    expect(await stopWith(faked)).toBe('exhausted');
  });

  it('is decided without a change to what the code sees', async () => {
    const look = () => [
      Date,
      Date.now,
      Reflect.get(performance, 'now'),
      process.hrtime,
      ...Reflect.ownKeys(globalThis),
    ];
    let seen;
    await stopWith(() => (seen = look()));
    expect(seen).toEqual(look());
  });

  it("is decided without a call to a test's stub of EventEmitter", async () => {
    const emit = vi.spyOn(EventEmitter.prototype, 'emit');
    expect(await stopWith(now)).toBe('runs');
    expect(emit.mock.calls.filter(([name]) => String(name).startsWith('Debugger.'))).toEqual([]);
  });

  it('is not said where an input does something else the second time', async () => {
    let calls = 0;
    expect(await stopWith(() => fc.pre(++calls === 1))).toBe('runs');
  });

  it('is said in spite of a filter, but not where a map throws', async () => {
    const odd = fc.nat(6).filter((n) => n % 2 === 1);
    expect(await stopOf([odd, fc.uniqueArray(fc.boolean(), { maxLength: 2 })], () => true)).toBe('exhausted');
    expect(await stopOf([fc.nat(20).map((n) => 'x'.repeat(n - 1))], () => true)).toBe('runs');
  });

  it('is not said after a hang, whose lookalikes are run last, and given up if they hang too', async () => {
    const tried = new Set();
    let hangs = 0;
    const subject = {
      ...subjectOf(fc, [fc.nat(29), fc.nat(29)], () => true),
      run([row, column]) {
        tried.add(`${row},${column}`);
        hangs += Number(row === 25);
        return row === 25 ? { status: 'failed', kind: 'hang', error: undefined } : { status: 'passed' };
      },
    };
    const { findings } = await search(subject, { maxRuns: 1000 });
    tried.clear();
    hangs = 0;
    const { report } = await search(subject, { maxRuns: 5000, known: findings });
    expect(findings).toMatchObject([{ example: { printed: '[25,0]' } }]);
    expect([report.stoppedBy, hangs, tried.size]).toEqual(['runs', 3, 29 * 30 + 3]);
  });
});

it.each([
  ['jest', 'a.test.js', "const fc = require('fast-check');", 'jest'],
  ['vitest', 'a.test.mjs', "import * as fc from 'fast-check';\nimport { it, vi } from 'vitest';", 'vi'],
] as const)('a search under %s says it only where it is true', async (script, file, head, mocks) => {
  const bodies = {
    pure: 'await new Promise(setImmediate);',
    random: 'if (n === 3) Math.random();',
    clock: 'if (n === 3) new Date();',
    state: 'if (seen.has(n)) seen.clear(); else seen.add(n);',
    faked: 'new Date(); performance.now();',
  };
  const tests = Object.entries(bodies).map(([name, body]) => {
    const setUp = name === 'faked' ? `${mocks}.useFakeTimers();` : '';
    return `it('${name}', () => { ${setUp} return fc.assert(fc.asyncProperty(fc.nat(9), async (n) => { ${body} })); });`;
  });
  const { root } = installProject('current', {
    'package.json': { scripts: { test: script } },
    [file]: [head, 'const seen = new Set();', ...tests].join('\n'),
  });
  const names = Object.keys(bodies);
  const events = await eventsOf(searchJob(file, names, { maxRuns: 100 }), root);
  expect(events.filter(({ type }) => type === 'load-error')).toEqual([]);
  const exhausted = names.filter((name) => about(events, file, name).reports[0].stoppedBy === 'exhausted');
  expect(exhausted).toEqual(['pure', 'faked']);
});
