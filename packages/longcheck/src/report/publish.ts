import { appendFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { CommandError, messageOf } from '../errors.ts';
import { toJunit } from '../formats/junit.ts';
import { toSarif } from '../formats/sarif.ts';
import { toSummary } from '../formats/summary.ts';
import { repositoryPrefix } from '../git/git.ts';
import { print, printJson, warn } from '../terminal/output.ts';
import { styleFor } from '../terminal/style.ts';
import { describeReport, tellProblems } from './text.ts';
import type { Report } from './types.ts';

export interface OutputFlags {
  readonly json?: boolean;
  readonly sarif?: string;
  readonly junit?: string;
  readonly summary?: string;
}

/** Not through a temporary file, so that a pipe or a device can be named. */
export function writeOutput(path: string, text: string): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new CommandError(
      `Cannot write ${path}: ${messageOf(error)}`,
      'Name another file with `longcheck export --output`.',
    );
  }
}

function appendJobSummary(path: string, report: Report): void {
  try {
    appendFileSync(path, toSummary(report));
  } catch (error) {
    warn(`Cannot write the job summary: ${messageOf(error)}`);
  }
}

/** Prints the result of a search, then writes it to the files that were asked for. */
export function publish(root: string, report: Report, flags: OutputFlags): void {
  if (flags.json) {
    printJson(report);
  } else if (report.properties.length > 0) {
    print(describeReport(report, styleFor(process.stdout)));
  }
  tellProblems(report.problems);
  if (process.env.GITHUB_STEP_SUMMARY) {
    appendJobSummary(process.env.GITHUB_STEP_SUMMARY, report);
  }
  if (flags.summary !== undefined) {
    writeOutput(flags.summary, toSummary(report));
  }
  if (flags.junit !== undefined) {
    writeOutput(flags.junit, toJunit(report));
  }
  if (flags.sarif !== undefined) {
    writeOutput(flags.sarif, toSarif(report, repositoryPrefix(root)));
  }
}
