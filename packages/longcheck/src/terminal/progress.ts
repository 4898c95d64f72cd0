import { count } from '@longcheck/protocol/terminal-text';
import { formatSeconds } from './text.ts';

export interface Progress {
  readonly seconds: number;
  readonly budget: number;
  readonly runs: number;
  readonly failures: number;
}

export function describeProgress({ seconds, budget, runs, failures }: Progress): string {
  const time =
    formatSeconds(Math.min(seconds, budget)) + (budget === Infinity ? '' : ` of ${formatSeconds(budget)}`);
  const speed = seconds > 0 ? ` (${Math.round(runs / seconds).toLocaleString('en-US')}/s)` : '';
  return `Searched ${time}: ${count(runs, 'run')}${speed}, ${count(failures, 'failure')}`;
}
