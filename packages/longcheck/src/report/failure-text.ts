import type { Blame } from '@longcheck/protocol/api/campaigns';
import type { FileLines } from '@longcheck/protocol/coverage';
import { describeEnvironment } from '@longcheck/protocol/environment-text';
import { abridge, count, plain, plainLines } from '@longcheck/protocol/terminal-text';
import type { Style } from '../terminal/style.ts';
import { groupsIn, titleOf, type FailureReport } from './types.ts';

/** About a screen. `--json` has the whole text. */
const MAX_FIELD_CHARACTERS = 2000;
const MAX_SYMPTOM_CHARACTERS = 160;
const MAX_FRAMES = 4;
const MAX_SUSPECT_FILES = 4;
const MAX_SUSPECT_RANGES = 8;
const LABEL_WIDTH = 16;

const BLAME_WORDS: Readonly<Record<Blame, string>> = {
  new: 'new',
  regression: 'regression',
  old: 'also on the base',
  unknown: 'blame unknown',
};

function describeRanges(lines: readonly number[]): string {
  const ranges: { from: number; to: number }[] = [];
  for (const line of lines.toSorted((first, second) => first - second)) {
    const last = ranges.at(-1);
    if (last !== undefined && line <= last.to + 1) {
      last.to = line;
    } else {
      ranges.push({ from: line, to: line });
    }
  }
  const shown = ranges
    .slice(0, MAX_SUSPECT_RANGES)
    .map(({ from, to }) => (from === to ? from : `${from}-${to}`));
  return shown.join(', ') + (ranges.length > shown.length ? ', …' : '');
}

function describeSuspects(files: FileLines): string {
  return files
    .slice(0, MAX_SUSPECT_FILES)
    .map(({ path, lines }) => `${path}:${describeRanges(lines)}`)
    .join('\n');
}

/** A campaign lists only what fails on its commit, whatever has become of it elsewhere. */
function describeStatus({ status = 'open', blame }: FailureReport): string {
  if (status === 'fixed' && blame !== undefined) {
    return 'fixed on the default branch';
  }
  return status === 'open' ? '' : status;
}

/** Of the episode that is being reported. A regression in uncommitted changes has no commit yet. */
function firstBadOf({ blame, status, regressedInCommit, firstBadCommit }: FailureReport): string {
  return blame === 'regression' && status === 'fixed' ? '' : (regressedInCommit ?? firstBadCommit ?? '');
}

function describeStanding(failure: FailureReport): string {
  const doubt = failure.strategy === 'ordinary-run' ? 'met by a test run, not confirmed' : 'not reproducible';
  return [
    failure.kind,
    failure.reproducible ? '' : doubt,
    failure.blame === undefined ? '' : BLAME_WORDS[failure.blame],
    failure.uncommitted ? 'only in uncommitted changes' : '',
    describeStatus(failure),
  ]
    .filter(Boolean)
    .join(', ');
}

function describeSymptom(failure: FailureReport): string {
  const [message = ''] = failure.message.split('\n', 1);
  const parts = [failure.counterexample, message].map((text) => abridge(text, MAX_SYMPTOM_CHARACTERS));
  return `${failure.id} (${describeStanding(failure)})\n  ${parts.join('\n  ')}`;
}

/** The labelled facts of a failure, as raw text: each format escapes them in its own way. */
function failureFields(
  failure: FailureReport,
  symptoms: readonly FailureReport[],
): { label: string; text: string }[] {
  const frames = (failure.frames ?? []).slice(0, MAX_FRAMES);
  const free = (failure.freeArguments ?? []).map((position) => `argument ${position + 1}`);
  return Object.entries({
    Failure: `${failure.id} (${describeStanding(failure)})`,
    Counterexample: failure.counterexample,
    'Any value for': free.join(', '),
    Error: failure.message,
    At: frames.map((frame) => `${frame.path}:${frame.line}:${frame.column} ${frame.functionName}`).join('\n'),
    Notes: (failure.notes ?? []).join('\n'),
    'Suspect lines': describeSuspects(failure.suspectLines ?? []),
    Environment: failure.environment === undefined ? '' : describeEnvironment(failure.environment),
    Muted: failure.muteReason ?? '',
    'Not fixed': failure.doubt ?? '',
    'Blame unknown': failure.blameReason ?? '',
    'First bad': firstBadOf(failure),
    'Fixed in': failure.fixedInCommit ?? '',
    Link: failure.url ?? '',
    Replay: `longcheck replay ${failure.id}`,
  })
    .filter(([, text]) => text !== '')
    .map(([label, text]) => ({ label, text: abridge(text, MAX_FIELD_CHARACTERS) }))
    .concat(
      symptoms.map((other, at) => ({ label: at === 0 ? 'Same cause' : '', text: describeSymptom(other) })),
    );
}

/** A failure's fields, and the other symptoms of its cause, as aligned lines that are safe to show. */
export function failureBody(
  failure: FailureReport,
  symptoms: readonly FailureReport[] = [],
  paintLabel: (text: string) => string = String,
): string[] {
  return failureFields(failure, symptoms).flatMap(({ label, text }) =>
    plainLines(text).map((line, index) => paintLabel((index === 0 ? label : '').padEnd(LABEL_WIDTH)) + line),
  );
}

/** Each cause once. */
export function describeFailures(failures: readonly FailureReport[], style: Style): string[] {
  return groupsIn(failures).flatMap(([failure, ...symptoms]) => {
    const colour = failure.reproducible && (failure.status ?? 'open') === 'open' ? style.red : style.yellow;
    const heading = plain(`${failure.property.file} > ${titleOf(failure.property)}`);
    return [
      `${colour('✗')} ${style.bold(heading)}`,
      ...failureBody(failure, symptoms, style.dim).map((line) => `  ${line}`),
      '',
    ];
  });
}

/** Such as "3 failures", or "14 failures from 2 causes". */
export function countFailures(failures: readonly FailureReport[], noun: string = 'failure'): string {
  const causes = groupsIn(failures).length;
  return count(failures.length, noun) + (causes < failures.length ? ` from ${count(causes, 'cause')}` : '');
}
