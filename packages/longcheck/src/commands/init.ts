import { existsSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { plain, plainLines } from '@longcheck/protocol/terminal-text';
import { foldersUpFrom } from '@longcheck/runners/package-json';
import { planSetUp } from '@longcheck/runners/set-up';
import { CommandError, type ExitStatus } from '../errors.ts';
import { openProject } from '../project/project.ts';
import { print } from '../terminal/output.ts';
import { styleFor } from '../terminal/style.ts';

export interface InitFlags {
  readonly dryRun?: boolean;
}

/** The edits are at one place, so all between the common start and the common end is shown. */
function describeEdit(before: string | undefined, after: string): string[] {
  const style = styleFor(process.stdout);
  const removed = before === undefined ? [] : plainLines(before);
  const added = plainLines(after);
  for (const take of ['shift', 'pop'] as const) {
    const end = take === 'shift' ? 0 : -1;
    while (removed.length > 0 && removed.at(end) === added.at(end)) {
      removed[take]();
      added[take]();
    }
  }
  return [
    ...removed.map((line) => style.red(`  - ${line}`)),
    ...added.map((line) => style.green(`  + ${line}`)),
  ];
}

/** The set-up line would break every test run of a project that cannot load it. */
function requireInstalled(path: string): void {
  if (!foldersUpFrom(dirname(path)).some((folder) => existsSync(join(folder, 'node_modules/longcheck')))) {
    const server = process.env.LONGCHECK_URL?.replace(/\/+$/, '') || 'https://YOUR-SERVER';
    throw new CommandError(
      'The project does not have the package longcheck, which the set-up line loads.',
      `Install it with \`npm install -D ${server}/longcheck.tgz\`, or run the tests with \`longcheck test -- npm test\`.`,
    );
  }
}

export function init({ dryRun }: InitFlags): ExitStatus {
  const { root, settings } = openProject();
  const steps = planSetUp(root, settings.suite);
  if (steps.length === 0) {
    throw new CommandError(
      `No test runner was found in ${root}.`,
      'Name it as "runner" in longcheck.config.json.',
    );
  }
  steps
    .filter(({ state }) => state === 'edit' && !dryRun)
    .forEach(({ file }) => requireInstalled(join(root, file)));
  for (const step of steps) {
    const heading = plain(`${step.file} (${step.runner})`);
    if (step.state === 'present') {
      print([`${heading}: replay is already on.`]);
    } else if (step.state === 'manual') {
      print([
        `${heading}: make this edit by hand.`,
        ...plainLines(step.instruction).map((line) => `  ${line}`),
      ]);
    } else {
      if (!dryRun) {
        writeFileSync(join(root, step.file), step.after);
      }
      const verb = step.before === undefined ? 'created' : 'changed';
      print([`${heading}: ${dryRun ? `would be ${verb}` : verb}.`, ...describeEdit(step.before, step.after)]);
    }
  }
  if (steps.some(({ state }) => state === 'manual')) {
    return 2;
  }
  print(
    dryRun ? [] : ['', 'Test runs now replay stored failures first. To search, run `npx longcheck fuzz`.'],
  );
  return 0;
}
