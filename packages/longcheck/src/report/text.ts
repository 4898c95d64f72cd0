import type { Problem } from '@longcheck/protocol/api/campaigns';
import { sum } from '@longcheck/protocol/sum';
import { abridge, count, plain, plainLines } from '@longcheck/protocol/terminal-text';
import { complain, warn } from '../terminal/output.ts';
import type { Style } from '../terminal/style.ts';
import { formatSeconds } from '../terminal/text.ts';
import { countFailures, describeFailures } from './failure-text.ts';
import { failuresOf, isBlocking, titleOf, type PropertyReport, type Report } from './types.ts';

const MAX_TARGET_CHARACTERS = 200;
/** A runner's error is at the end of what it printed. */
const MAX_OUTPUT_LINES = 25;
const MAX_OUTPUT_CHARACTERS = 4000;

/** One heading for each file, then what `describe` says of each of its properties. */
export function describeByFile(
  properties: readonly PropertyReport[],
  style: Style,
  describe: (property: PropertyReport) => string[],
): string[] {
  return properties.flatMap((property, index) => [
    ...(properties[index - 1]?.file === property.file ? [] : [style.bold(plain(property.file))]),
    ...describe(property).map((line) => `  ${line}`),
  ]);
}

function markOf(property: PropertyReport, style: Style): string {
  if (property.failures.some(isBlocking)) {
    return style.red('✗');
  }
  const doubtful = property.failures.length > 0 || property.warnings.length > 0 || property.runs === 0;
  return doubtful ? style.yellow('!') : style.green('✓');
}

function describeProperty(property: PropertyReport, style: Style): string[] {
  const facts = [
    property.runs === 0
      ? 'not searched'
      : `${count(property.runs, 'run')} in ${formatSeconds(property.seconds)}`,
    ...(property.exhausted ? ['every possible input tried'] : []),
    ...(property.failures.length > 0 ? [countFailures(property.failures)] : []),
  ];
  const targets = property.targets.map(({ label, score, printed }) => {
    return `best ${label || 'target'}: ${score} at ${abridge(printed, MAX_TARGET_CHARACTERS)}`;
  });
  return [
    `${markOf(property, style)} ${plain(titleOf(property))}  ${style.dim(facts.join(', '))}`,
    ...targets.map((line) => `    ${plain(line)}`),
    ...property.warnings.flatMap(({ message }) =>
      plainLines(message).map((line, at) => `    ${at === 0 ? style.yellow('warning:') : '|'} ${line}`),
    ),
  ];
}

export function summarize(report: Report): string {
  const { properties } = report;
  const failures = failuresOf(report);
  const doubtful = failures.filter(({ reproducible }) => !reproducible).length;
  const found = failures.length === 0 ? 'No failures' : countFailures(failures);
  const runs = count(sum(properties.map((property) => property.runs)), 'run');
  const time = formatSeconds(sum(properties.map((property) => property.seconds)));
  const remark = doubtful === 0 ? '' : ` (${doubtful} not reproducible)`;
  return `${found}${remark} in ${count(properties.length, 'property', 'properties')}, after ${runs} in ${time} of search.`;
}

export function describeReport(report: Report, style: Style): string[] {
  return [
    ...describeByFile(report.properties, style, (property) => describeProperty(property, style)),
    '',
    ...describeFailures(failuresOf(report), style),
    style.bold(summarize(report)),
  ];
}

/** Whether a problem kept the command from doing all of its job. */
export function isError(problem: Problem): boolean {
  return problem.kind !== 'unsearchable';
}

export function describeProblem({ kind, file, name, message }: Problem): string {
  switch (kind) {
    case 'unsearchable':
      return `${file}${name ? ` > ${name}` : ''} cannot be searched: ${message}`;
    case 'load-error':
      return `${file} did not run: ${message}`;
    case 'set-aside':
      return `${file} was set aside: ${message}`;
  }
}

export function tellProblems(problems: readonly Problem[]): void {
  for (const problem of problems) {
    if (isError(problem)) {
      const output = problem.output.trim().slice(-MAX_OUTPUT_CHARACTERS).split('\n').slice(-MAX_OUTPUT_LINES);
      const quoted = output.filter((line) => line.trim() !== '').map((line) => `| ${line}`);
      complain(
        [describeProblem(problem), ...quoted].join('\n'),
        'Make the file run under your own test command, or leave it out by naming the other files.',
      );
    } else {
      warn(describeProblem(problem));
    }
  }
}
