import { posix } from 'node:path';
import { FAILURE_KINDS } from '@longcheck/protocol/failure-kinds';
import { plain } from '@longcheck/protocol/terminal-text';
import { failureBody } from '../report/failure-text.ts';
import { describeProblem, isError } from '../report/text.ts';
import { failuresOf, isBlocking, titleOf, type FailureReport, type Report } from '../report/types.ts';
import { plainJson } from '../terminal/text.ts';
import { VERSION } from '../version.ts';

/** SARIF reads `[text](target)` as a link and `{0}` as a placeholder, even in plain text. */
function message(lines: readonly string[]): { text: string } {
  return {
    text: lines
      .join('\n')
      .replaceAll('](', ']\\u0028')
      .replace(/\{(?=\d+\})/g, '\\u007b'),
  };
}

function location(prefix: string, path: string, line: number): object {
  const uri = posix.join(prefix, Buffer.from(path).toString()).split('/').map(encodeURIComponent).join('/');
  return { physicalLocation: { artifactLocation: { uri }, region: { startLine: Math.max(1, line) } } };
}

function toResult(failure: FailureReport, prefix: string): object {
  const { id, kind, property, frames, isNew, status, url } = failure;
  const frame = frames?.find(({ path }) => !path.includes('node_modules/'));
  return {
    ruleId: kind,
    level: isBlocking(failure) ? 'error' : 'note',
    message: message([plain(`${FAILURE_KINDS[kind].rule}: ${titleOf(property)}`), ...failureBody(failure)]),
    locations: [location(prefix, frame?.path ?? property.file, frame?.line ?? 1)],
    partialFingerprints: { 'longcheckFailure/v1': id },
    baselineState: isNew === undefined ? undefined : isNew ? 'new' : 'unchanged',
    suppressions: status === 'muted' ? [{ kind: 'external' }] : [],
    hostedViewerUri: url,
  };
}

/** SARIF 2.1.0. `prefix` leads from the repository's top to the project, as code scanning needs. */
export function toSarif(report: Report, prefix: string): string {
  const rules = Object.entries(FAILURE_KINDS).map(([id, { rule }]) => ({
    id,
    shortDescription: { text: rule },
  }));
  const toolExecutionNotifications = report.problems.map((problem) => ({
    level: isError(problem) ? 'error' : 'warning',
    message: message([plain(describeProblem(problem))]),
    locations: [location(prefix, problem.file, 1)],
  }));
  const run = {
    tool: { driver: { name: 'Longcheck', semanticVersion: VERSION, rules } },
    invocations: [{ executionSuccessful: !report.problems.some(isError), toolExecutionNotifications }],
    results: failuresOf(report).map((failure) => toResult(failure, prefix)),
  };
  return `${plainJson({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, 2)}\n`;
}
