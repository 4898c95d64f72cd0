import type { Sample } from '@longcheck/protocol/search-report';
import { count } from '@longcheck/protocol/terminal-text';
import type { SearchRecord } from '../local/last-search.ts';
import { titleOf, type FailureReport, type PropertyReport } from '../report/types.ts';
import { formatSeconds, plainJson } from '../terminal/text.ts';

const STATUSES = { passed: 'passed', discarded: 'gave_up', failed: 'failed' } as const;
const BLANK_CASE = {
  type: 'test_case',
  arguments: {},
  features: {},
  coverage: null,
  timing: {},
  metadata: {},
};

function observeSample({ printed, status, strategy, events, targets }: Sample): object {
  return {
    ...BLANK_CASE,
    status: STATUSES[status],
    status_reason: status === 'discarded' ? 'a precondition did not hold' : '',
    representation: printed,
    how_generated: strategy || 'unknown',
    features: Object.fromEntries([
      ...events.map((label) => [label, '']),
      ...targets.map(({ label, score }) => [label === '' ? 'target' : `target:${label}`, score]),
    ]),
  };
}

function observeFailure({ id, kind, counterexample, message, reproducible }: FailureReport): object {
  return {
    ...BLANK_CASE,
    status: 'failed',
    status_reason: message,
    representation: counterexample,
    how_generated: 'minimal failing example',
    metadata: { failure: id, kind, reproducible },
  };
}

function observeTotals({ runs, seconds }: PropertyReport, samples: number): object {
  const content = `${count(runs, 'run')} in ${formatSeconds(seconds)}, of which this file has a sample of ${samples}.`;
  return { type: 'info', title: 'Longcheck statistics', content };
}

/** Hypothesis's observations. Tyche shows only the latest `run_start`, so the whole export shares one. */
export function toObservations({ startedAt, report, samples }: SearchRecord): string {
  const lines = report.properties.flatMap((property) => {
    const own = samples[property.id] ?? [];
    const shared = {
      run_start: Date.parse(startedAt) / 1000,
      property: `${property.file}::${titleOf(property)}`,
    };
    return [
      ...own.map(observeSample),
      ...property.failures.map(observeFailure),
      observeTotals(property, own.length),
    ].map((observation) => `${plainJson({ ...observation, ...shared })}\n`);
  });
  return lines.join('');
}
