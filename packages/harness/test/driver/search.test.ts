import { exampleId } from '@longcheck/protocol/ids';
import { sliceEventSchema } from '@longcheck/protocol/slice';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { search, subjectOf } from './subjects.ts';

const feedback = () => globalThis[Symbol.for('longcheck.feedback')];
const warningsOf = ({ report }) => report.warnings.map((warning) => warning.kind);

function busySubject() {
  return subjectOf(fc, [fc.array(fc.nat(1000)), fc.string()], (items) => {
    feedback().event('length', Math.min(items.length, 5));
    feedback().target(Math.max(0, ...items), 'largest');
    feedback().note(`${items.length} items`);
    return items.length < 3 || items[2] < 900;
  });
}

describe('a search', () => {
  it('is decided by its seed', async () => {
    const [first, again, other] = [
      await search(busySubject()),
      await search(busySubject()),
      await search(busySubject(), { seed: 2 }),
    ];
    expect(again.events).toEqual(first.events);
    expect(other.report.samples).not.toEqual(first.report.samples);
  });

  it('announces a failure before shrinking it, explains it and goes on', async () => {
    const { events, findings, report } = await search(busySubject());
    expect(
      events.map((event) => sliceEventSchema.parse(event)).find((event) => event.type === 'failure').stage,
    ).toBe('seen');
    expect(findings).toMatchObject([
      { example: { printed: '[[0,0,900],""]' }, notes: ['3 items'], freeArguments: [1] },
    ]);
    expect(report).toMatchObject({
      runs: 1000,
      stoppedBy: 'runs',
      targets: [{ label: 'largest', score: 1000 }],
    });
    expect(report.events.reduce((sum, { runs }) => sum + runs, 0)).toBe(1000);
  });

  it('reports a known failure again only with a smaller example', async () => {
    const [known] = (await search(busySubject())).findings;
    expect((await search(busySubject(), { known: [known] })).findings).toEqual([]);
    const larger = {
      ...known,
      example: { ...known.example, tree: `[0,["g",null,[["l",[1,1,999]],"${'x'.repeat(50)}"]]]` },
    };
    expect((await search(busySubject(), { known: [larger] })).findings).toMatchObject([
      { example: known.example },
    ]);
  });

  it('goes on shrinking a stored failure that it does not meet by itself', async () => {
    const subject = subjectOf(fc, [fc.nat(), fc.string()], (n) => n !== 987_654_321);
    const example = { version: 1, tree: '[0,["g",null,[987654321,"long"]]]', printed: '' };
    const known = [{ kind: 'falsified', signature: 'falsified false', example }];
    expect((await search(subject, { known })).findings).toMatchObject([
      { example: { printed: '[987654321,""]' } },
    ]);
  });

  it('does not let a flaky run hide a real failure with the same signature', async () => {
    let calls = 0;
    const subject = subjectOf(fc, [fc.array(fc.nat())], (items) => ++calls > 1 && items.length < 12);
    expect((await search(subject)).findings).toMatchObject([
      { example: { printed: `[[${Array(12).fill(0).join()}]]` } },
    ]);
  });

  it('starts from the corpus, and names the examples that add nothing', async () => {
    const subject = subjectOf(fc, [fc.nat()], (n) => feedback().event('magic', n === 123_456));
    const example = (n) => ({ version: 1, tree: `[0,["g",null,[${n}]]]`, printed: `[${n}]` });
    const { report, corpus } = await search(subject, { corpus: [5, 123_456, 777_777_777].map(example) });
    expect(report.events.map((event) => event.label)).toContain('magic: true');
    expect(report).toMatchObject({ discoveries: 0, redundant: [exampleId(example(777_777_777))] });
    expect(corpus).toEqual([]);
  });

  it('opens with plain runs once, and not again in each later turn', async () => {
    const subject = subjectOf(fc, [fc.array(fc.nat())], (items) => feedback().event('length', items.length));
    const plainRuns = async (earlierRuns) => {
      const { report } = await search(subject, { earlierRuns, maxRuns: 100 });
      return report.strategies.find(({ name }) => name === 'plain').runs;
    };
    expect(await plainRuns(0)).toBe(100);
    expect(await plainRuns(10_000)).toBeLessThan(40);
  });

  it('stops once a small domain is used up, and not before', async () => {
    const seen = new Set();
    const arbitraries = [
      fc.record({ n: fc.nat(40), on: fc.option(fc.boolean()) }, { noNullPrototype: true }),
      fc.string({ unit: fc.constantFrom('a', 'b'), maxLength: 2 }),
    ];
    const { report } = await search(
      subjectOf(fc, arbitraries, (...args) => void seen.add(JSON.stringify(args))),
      { maxRuns: 1e6 },
    );
    expect([report.stoppedBy, seen.size]).toEqual(['exhausted', 41 * 3 * 7]);
  });

  it.each([
    [true, 30],
    [false, 10],
  ])('with grow %s makes lists of up to %i items', async (grow, longest) => {
    let seen = 0;
    const subject = subjectOf(fc, [fc.array(fc.nat(), { maxLength: 30 })], (items) => {
      seen = Math.max(seen, items.length);
      feedback().target(items.length);
    });
    await search(subject, { grow, maxRuns: 2000 });
    expect(seen).toBe(longest);
  });

  it('makes no input larger once its run is slow', async () => {
    let time = 0;
    let longest = 0;
    const subject = subjectOf(fc, [fc.string(), fc.string()], (first, second) => {
      time += 200;
      longest = Math.max(longest, first.length + second.length);
      feedback().target(first.length + second.length);
    });
    await search(subject, { seconds: Infinity, maxRuns: 5000, now: () => time });
    // The longest plain input.
    expect(longest).toBe(20);
  });

  it('does not run an input again that is known to hang', async () => {
    const seen = new Set();
    const example = { version: 1, tree: '[0,["g",null,[70,0]]]', printed: '[70,0]' };
    await search(
      subjectOf(fc, [fc.nat(99), fc.nat()], (n) => void seen.add(n)),
      { known: [{ kind: 'hang', signature: 'hang', example }] },
    );
    expect([seen.size, seen.has(70)]).toEqual([99, false]);
  });
});

describe('health', () => {
  it('ends the search of a filter that nothing passes', async () => {
    const result = await search(subjectOf(fc, [fc.integer().filter(() => false)], () => true));
    expect([result.report.stoppedBy, warningsOf(result)]).toEqual(['health', ['impossible-filter']]);
  });

  it('blames a filter inside fc.gen on the filter, not on the predicate', async () => {
    const never = () => fc.integer().filter(() => false);
    const result = await search(subjectOf(fc, [fc.gen()], (draw) => draw(never) > 0));
    expect([result.findings, warningsOf(result)]).toEqual([[], ['impossible-filter']]);
  });

  it('warns of a map that throws', async () => {
    const result = await search(subjectOf(fc, [fc.integer().map((n) => 'x'.repeat(n % 2))], () => true));
    expect([result.findings, warningsOf(result)]).toEqual([[], ['generator-throws']]);
  });

  it('warns when most inputs are discarded', async () => {
    const result = await search(subjectOf(fc, [fc.integer()], (n) => fc.pre(n % 1000 === 500)));
    expect(warningsOf(result)).toEqual(['mostly-discarded']);
  });

  it('warns of slow generation', async () => {
    let time = 0;
    const slow = fc.integer().map((n) => [n, (time += 5)]);
    const result = await search(
      subjectOf(fc, [slow], () => true),
      { now: () => time },
    );
    expect([result.report.stoppedBy, warningsOf(result)]).toEqual(['time', ['slow-generation']]);
  });
});
