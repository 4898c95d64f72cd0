import type { Problem } from '@longcheck/protocol/api/campaigns';
import { sum } from '@longcheck/protocol/sum';
import { abridge } from '@longcheck/protocol/terminal-text';
import { failureBody } from '../report/failure-text.ts';
import { describeProblem, isError } from '../report/text.ts';
import { groupsIn, isBlocking, titleOf, type PropertyReport, type Report } from '../report/types.ts';
import { escapeMarkup } from './markup.ts';

const MAX_MESSAGE_CHARACTERS = 200;

type Attributes = Readonly<Record<string, string | number>>;

interface TestCase {
  readonly file: string;
  readonly name: string;
  readonly seconds: number;
  readonly outcome?: {
    readonly tag: 'failure' | 'error' | 'skipped';
    readonly message: string;
    readonly text: string;
  };
}

function element(tag: string, attributes: Attributes, content: string): string {
  const pairs = Object.entries(attributes).map(
    ([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`,
  );
  return `<${tag}${pairs.join('')}>${content}</${tag}>`;
}

/** Readers show one failure for a test case, so a property's failures share one. */
function caseOfProperty(property: PropertyReport): TestCase {
  const { file, seconds, failures, runs } = property;
  const blocking = failures.find(isBlocking);
  const text = groupsIn(failures)
    .map(([failure, ...symptoms]) => failureBody(failure, symptoms).join('\n'))
    .join('\n\n');
  const name = titleOf(property);
  if (blocking !== undefined) {
    return { file, name, seconds, outcome: { tag: 'failure', message: blocking.message, text } };
  }
  if (failures.length > 0 || runs === 0) {
    const message = failures.length > 0 ? 'Its failures are muted or not reproducible' : 'Not searched';
    return { file, name, seconds, outcome: { tag: 'skipped', message, text } };
  }
  return { file, name, seconds };
}

function caseOfProblem(problem: Problem): TestCase {
  const tag = isError(problem) ? 'error' : 'skipped';
  const outcome = { tag, message: describeProblem(problem), text: problem.output } as const;
  return { file: problem.file, name: problem.name ?? problem.file, seconds: 0, outcome };
}

function renderCase({ file, name, seconds, outcome }: TestCase): string {
  const message = abridge(outcome?.message.split('\n', 1)[0] ?? '', MAX_MESSAGE_CHARACTERS);
  const content = outcome === undefined ? '' : element(outcome.tag, { message }, escapeMarkup(outcome.text));
  return `    ${element('testcase', { classname: file, file, name, time: seconds.toFixed(3) }, content)}\n`;
}

function totals(cases: readonly TestCase[]): Attributes {
  const having = (tag: string): number => cases.filter(({ outcome }) => outcome?.tag === tag).length;
  const time = sum(cases.map(({ seconds }) => seconds)).toFixed(3);
  return {
    tests: cases.length,
    failures: having('failure'),
    errors: having('error'),
    skipped: having('skipped'),
    time,
  };
}

export function toJunit(report: Report): string {
  const cases = [...report.properties.map(caseOfProperty), ...report.problems.map(caseOfProblem)];
  const suites = [...new Set(cases.map(({ file }) => file))].map((file) => {
    const own = cases.filter((testCase) => testCase.file === file);
    return `  ${element('testsuite', { name: file, ...totals(own) }, `\n${own.map(renderCase).join('')}  `)}\n`;
  });
  const document = element('testsuites', { name: 'longcheck', ...totals(cases) }, `\n${suites.join('')}`);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${document}\n`;
}
