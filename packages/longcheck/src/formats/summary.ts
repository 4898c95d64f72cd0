import { abridge } from '@longcheck/protocol/terminal-text';
import { failureBody } from '../report/failure-text.ts';
import { describeProblem, summarize } from '../report/text.ts';
import {
  failuresOf,
  groupsIn,
  isBlocking,
  titleOf,
  type FailureReport,
  type PropertyReport,
  type Report,
} from '../report/types.ts';
import { formatSeconds } from '../terminal/text.ts';
import { escapeMarkup, inlineCode } from './markup.ts';

/** GitHub drops a summary of more than a mebibyte. Three parts of this size stay below it. */
const MAX_PART_BYTES = 300_000;
const MAX_LINE_CHARACTERS = 500;

function code(text: string): string {
  return inlineCode(abridge(text, MAX_LINE_CHARACTERS));
}

function describeGroup([failure, ...symptoms]: readonly [FailureReport, ...FailureReport[]]): string {
  const { property, url } = failure;
  const heading = `### ${isBlocking(failure) ? '❌' : '⚠️'} ${code(`${property.file} > ${titleOf(property)}`)}`;
  const link = /^https?:\/\/\S+$/.test(url ?? '')
    ? `<a href="${escapeMarkup(url ?? '')}">Open in Longcheck</a>\n\n`
    : '';
  return `${heading}\n\n<pre>\n${escapeMarkup(failureBody(failure, symptoms).join('\n'))}\n</pre>\n\n${link}`;
}

function describeProperty(property: PropertyReport): string {
  const { file, runs, seconds, failures } = property;
  const cells = [
    code(file),
    code(titleOf(property)),
    runs.toLocaleString('en-US'),
    formatSeconds(seconds),
    failures.length,
  ];
  return `| ${cells.join(' | ')} |\n`;
}

function fit(items: readonly string[]): string {
  let bytes = 0;
  const shown = items.filter((item) => (bytes += Buffer.byteLength(item)) <= MAX_PART_BYTES);
  return (
    shown.join('') + (shown.length < items.length ? `\nAnd ${items.length - shown.length} more.\n\n` : '')
  );
}

/** Markdown for a CI job's page. New failures come first. */
export function toSummary(report: Report): string {
  const failures = failuresOf(report).sort(
    (first, second) => Number(second.isNew ?? 0) - Number(first.isNew ?? 0),
  );
  return [
    `## Longcheck\n\n${summarize(report)}\n\n`,
    fit(groupsIn(failures).map(describeGroup)),
    fit(report.problems.map((problem) => `- ${code(describeProblem(problem))}\n`)),
    '\n<details><summary>Properties</summary>\n\n',
    '| File | Property | Runs | Time | Failures |\n| --- | --- | --: | --: | --: |\n',
    fit(report.properties.map(describeProperty)),
    '\n</details>\n\n',
  ].join('');
}
