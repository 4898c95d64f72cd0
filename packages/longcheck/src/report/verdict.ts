import { count } from '@longcheck/protocol/terminal-text';
import type { ExitStatus } from '../errors.ts';
import type { CampaignResult } from '../server/campaign.ts';
import { complain, inform, warn } from '../terminal/output.ts';
import { isError } from './text.ts';
import { failuresOf, isBlocking, type Report } from './types.ts';

export type FailOn = 'new' | 'any' | 'none';

/** The exit status of `fuzz`. */
export function judgeSearch(report: Report): ExitStatus {
  if (report.problems.some(isError)) {
    return 2;
  }
  if (failuresOf(report).length === 0 && report.properties.every(({ runs }) => runs === 0)) {
    complain('No property was run.', 'Mend what the warnings name, or give the search more --time.');
    return 2;
  }
  return failuresOf(report).some(isBlocking) ? 1 : 0;
}

/** The exit status of `upload --wait`, with a word on it where the report alone does not explain it. */
export function judgeCampaign(result: CampaignResult, failOn: FailOn): ExitStatus {
  const { state, reason, endedAt, url, runs } = result.campaign;
  const blocking = failuresOf(result).filter(isBlocking);
  const counted = blocking.filter(({ isNew }) => failOn === 'any' || (failOn === 'new' && isNew));
  if (counted.length < blocking.length) {
    inform(
      `With --fail-on ${failOn}, the exit status leaves out ${count(blocking.length - counted.length, 'failure')}.`,
    );
  }
  if (failOn === 'new' && counted.some(({ blame }) => blame === 'unknown')) {
    inform('With --fail-on new, a failure counts unless the base is known to have it.');
  }
  if (result.problems.some(isError)) {
    return 2;
  }
  if (endedAt === null) {
    inform(`Stopped waiting. The campaign goes on: ${url}`);
    return counted.length > 0 ? 1 : 2;
  }
  if (state === 'failed') {
    complain(
      `The campaign searched nothing: ${reason ?? 'no reason was given'}`,
      'Check the suite with `longcheck list`.',
    );
    return 2;
  }
  if (state !== 'finished' && runs === 0 && counted.length === 0) {
    complain(`The campaign was ${state} before it searched anything.`, 'Upload again with a new --seed.');
    return 2;
  }
  if (state !== 'finished') {
    warn(`The campaign was ${state} before it had used its time.`);
  }
  return counted.length > 0 ? 1 : 0;
}
