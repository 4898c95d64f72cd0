import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { toJunit } from '../src/formats/junit.ts';
import { toLcov } from '../src/formats/lcov.ts';
import { toSarif } from '../src/formats/sarif.ts';
import { toSummary } from '../src/formats/summary.ts';
import { describeReport } from '../src/report/text.ts';
import type { FailureReport, Report } from '../src/report/types.ts';
import { styleFor } from '../src/terminal/style.ts';
import { HOSTILE } from './support/findings.ts';

const hostile = fc.string({ unit: fc.constantFrom(...HOSTILE), minLength: 1 }).map((text) => `${text}x`);

function reportWith(text: string, changes: Partial<FailureReport> = {}): Report {
  const property = { id: 'p', file: text, name: text, position: 0 };
  const failure: FailureReport = {
    id: 'f',
    kind: 'falsified',
    property,
    counterexample: text,
    message: text,
    reproducible: true,
    notes: [text],
    ...changes,
  };
  const targets = [{ label: text, score: 1, printed: text }];
  const warnings = [{ kind: 'slow-generation', message: text } as const];
  return {
    properties: [
      { ...property, runs: 1, seconds: 1, exhausted: false, failures: [failure], targets, warnings },
    ],
    problems: [{ kind: 'load-error', file: text, name: null, message: text, output: text }],
  };
}

function xmlTags(xml: string) {
  const tags: string[] = [];
  const parser = new SaxesParser();
  parser.on('opentag', ({ name }) => tags.push(name));
  parser.write(xml).close();
  return tags;
}

test('text from a suite stays text in every format', () => {
  const skeleton = (summary: string) => summary.replace(/<(pre|code)>[^<]*<\/\1>/g, '');
  fc.assert(
    fc.property(hostile, (text) => {
      const report = reportWith(text);
      expect(xmlTags(toJunit(report))).toEqual([
        'testsuites',
        'testsuite',
        'testcase',
        'failure',
        'testcase',
        'error',
      ]);
      expect(skeleton(toSummary(report))).toBe(skeleton(toSummary(reportWith('x'))));
      expect(toSummary(report)).not.toMatch(/<code>[^<]*[|`[\n]/);
      expect(JSON.parse(toSarif(report, '')).runs[0].results[0].message.text).not.toContain('](');
      for (const line of describeReport(report, {
        ...styleFor({}),
        bold: String,
        dim: String,
        red: String,
        yellow: String,
      })) {
        expect(line).not.toMatch(/[\p{Cc}\p{Cs}]|^\s*::|##\w*\[/u);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('SARIF points at the first frame of the project, from the top of the repository', () => {
  const frame = { functionName: 'f', column: 1, line: 12 };
  const frames = [
    { ...frame, path: 'node_modules/a/a.js' },
    { ...frame, path: 'src/a b.js' },
  ];
  const [result] = JSON.parse(toSarif(reportWith('x', { frames, isNew: true }), 'web/')).runs[0].results;
  expect(result).toMatchObject({
    ruleId: 'falsified',
    level: 'error',
    baselineState: 'new',
    locations: [
      { physicalLocation: { artifactLocation: { uri: 'web/src/a%20b.js' }, region: { startLine: 12 } } },
    ],
  });
});

test.each([{ reproducible: false }, { status: 'muted' as const }])(
  '%o is no failure in JUnit or SARIF',
  (changes) => {
    expect(xmlTags(toJunit(reportWith('x', changes)))).not.toContain('failure');
    expect(JSON.parse(toSarif(reportWith('x', changes), '')).runs[0].results[0].level).toBe('note');
  },
);

test('a job summary stays under the limit of GitHub', () => {
  const { properties, problems } = reportWith('<'.repeat(5000));
  const summary = toSummary({
    properties: Array(400).fill(properties[0]),
    problems: Array(400).fill(problems[0]),
  });
  expect(Buffer.byteLength(summary)).toBeLessThan(2 ** 20);
  expect(summary).toContain('400 failures');
});

test('lcov has lines and branches', () => {
  const items = [
    { line: 1, covered: true },
    { line: 3, covered: false },
  ];
  expect(
    toLcov([{ path: 'a.js', lines: items, branches: items }])
      .trim()
      .split('\n')
      .join(' '),
  ).toBe('TN: SF:a.js BRDA:1,0,0,1 BRDA:3,0,1,0 BRF:2 BRH:1 DA:1,1 DA:3,0 LF:2 LH:1 end_of_record');
});
