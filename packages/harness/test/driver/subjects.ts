import { searchProperty } from '../../src/driver/search.ts';
import { installProbes } from '@longcheck/instrument/probes/install';

/** A Subject straight from arbitraries and a predicate, with no test runner around it. */
export function subjectOf(fc, arbitraries, predicate) {
  const judge = (returned) =>
    returned === false ? { status: 'failed', kind: 'falsified', error: undefined } : { status: 'passed' };
  const blame = (error) =>
    fc.PreconditionFailure.isFailure(error)
      ? { status: 'discarded' }
      : { status: 'failed', kind: 'falsified', error };
  return {
    id: 'subject',
    fastCheck: fc,
    root: process.cwd(),
    arbitrary: fc.property(...arbitraries, () => true).arb,
    run(args) {
      try {
        const returned = predicate(...args);
        return returned instanceof Promise ? returned.then(judge, blame) : judge(returned);
      } catch (error) {
        return blame(error);
      }
    },
  };
}

/** Searches for a number of runs. The clock stands still, so that the seed alone decides the result. */
export async function search(subject, { seed = 1, grow = true, now = () => 0, ...assignment } = {}) {
  const { sensors, locate } = installProbes();
  const events = [];
  const host = { sensors, locate, now, beforeRun() {}, emit: (event) => events.push(event) };
  const defaults = { propertyId: subject.id, seconds: 1, maxRuns: 1000, corpus: [], known: [] };
  await searchProperty(subject, { ...defaults, ...assignment }, { seed, grow }, host);
  const finals = events.filter((event) => event.type === 'failure' && event.stage === 'final');
  const keyOf = ({ signature, kinship }) => `${signature} ${kinship?.same ?? kinship?.suspect}`;
  return {
    events,
    report: events.at(-1).report,
    findings: [...new Map(finals.map(({ finding }) => [keyOf(finding), finding])).values()],
    variants: events.flatMap((event) => (event.type === 'variants' ? event.findings : [])),
    corpus: events.flatMap((event) =>
      event.type === 'corpus' ? event.entries.map((entry) => entry.example) : [],
    ),
  };
}
