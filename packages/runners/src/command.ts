import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import type { SuiteSettings } from '@longcheck/protocol/suite-settings';
import { adapters } from './adapters.ts';
import { detectSuite, type RunnerSettings } from './detect.ts';
import { withPreload } from './environment.ts';
import { JOB_VARIABLE, type JobOptions } from './job-options.ts';
import { findPackage, foldersUpFrom, readPackageJson } from './package-json.ts';
import { SuiteError } from './suite-error.ts';
import type { Suite } from './suite.ts';

export interface RunnerCommand {
  readonly command: string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

interface FileRequest {
  readonly root: string;
  /** Relative to the root. */
  readonly file: string;
  readonly settings: RunnerSettings;
}

export interface JobRequest extends FileRequest {
  /** The folder of the built harness. */
  readonly runtime: string;
  readonly settings: RunnerSettings & Pick<SuiteSettings, 'include'>;
  readonly instrument: boolean;
  readonly secondLook?: readonly string[] | undefined;
}

/** What a runner or a coverage tool that started Longcheck has left for its own workers. */
function isForWorkers(variable: string): boolean {
  return (
    variable === 'NODE_V8_COVERAGE' ||
    Object.values(adapters).some(({ commandLine }) => commandLine.workerVariables?.test(variable))
  );
}

function programOf({ runner, folder }: Suite): string[] {
  if (adapters[runner].commandLine.nodeFlag !== undefined) {
    return [];
  }
  const installed = findPackage(folder, runner);
  const bin = installed === undefined ? undefined : readPackageJson(installed)?.bin;
  const script = typeof bin === 'string' ? bin : bin?.[runner];
  if (installed === undefined || script === undefined) {
    throw new SuiteError(
      `${adapters[runner].title} runs the tests in ${folder}, but is not installed there.`,
      'Install the project\'s dependencies, or set "command" in longcheck.config.json.',
    );
  }
  return [join(installed, script)];
}

function environmentOf(suite: Suite): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => !isForWorkers(name));
  const programs = foldersUpFrom(suite.folder).map((folder) => join(folder, 'node_modules', '.bin'));
  return {
    ...Object.fromEntries(inherited),
    PATH: [...programs, dirname(process.execPath), process.env.PATH ?? ''].join(delimiter),
    ...suite.environment,
  };
}

export function keptFlags({ runner, flags }: Pick<Suite, 'runner' | 'flags'>): string[] {
  return flags
    .filter(([flag = '']) => !adapters[runner].commandLine.dropped.test(flag.replace(/=.*/s, '')))
    .flat();
}

/** Starts a suite's runner with the project's own flags, and `extra` after them. */
export function suiteCommand(suite: Suite, extra: readonly string[]): RunnerCommand {
  return {
    command: [process.execPath, ...suite.nodeFlags, ...programOf(suite), ...keptFlags(suite), ...extra],
    cwd: suite.folder,
    env: environmentOf(suite),
  };
}

function fileCommand(request: FileRequest, purpose: 'job' | 'debugging'): RunnerCommand & { suite: Suite } {
  const { root, file, settings } = request;
  const path = join(root, file);
  if (!existsSync(path)) {
    throw new SuiteError(`The test file ${file} does not exist.`, 'Check its path, relative to the project.');
  }
  const suite = detectSuite(root, file, settings);
  const { essential, oneFile, inJob, noTimeLimit, fileArgument } = adapters[suite.runner].commandLine;
  const extra = [...essential, ...(purpose === 'debugging' ? noTimeLimit : inJob), ...oneFile];
  const target = fileArgument?.(suite.folder, path) ?? path;
  if (settings.command === undefined) {
    return { ...suiteCommand(suite, [...extra, target]), suite };
  }
  // The user's words are run as they are. Most of ours could clash with theirs.
  const { command } = settings;
  const ending = essential.filter(
    (flag) => !command.some((word) => word.startsWith(flag.replace(/=.*/, ''))),
  );
  const env = environmentOf({ ...suite, folder: root });
  return { command: [...command, ...ending, `./${file}`], cwd: root, env, suite };
}

/** Runs one test file as the project would, but with no time limit, so that a debugger can stop in it. */
export function ordinaryCommand(request: FileRequest): RunnerCommand {
  const { command, cwd, env } = fileCommand({ ...request, root: realpathSync(request.root) }, 'debugging');
  return { command, cwd, env };
}

/** Runs one test file with each of its properties handed to a job. */
export function runnerCommand(request: JobRequest): RunnerCommand {
  const root = realpathSync(request.root);
  const { command, cwd, env, suite } = fileCommand({ ...request, root }, 'job');
  const options: JobOptions = {
    root,
    file: request.file,
    runner: suite.runner,
    runtime: request.runtime,
    instrument: request.instrument ? { include: request.settings.include } : undefined,
    secondLook: request.secondLook ?? [],
  };
  const { FORCE_COLOR: _forced, ...colourless } = env;
  return {
    command,
    cwd,
    env: {
      ...withPreload(colourless, join(request.runtime, 'job.cjs')),
      NO_COLOR: '1',
      [JOB_VARIABLE]: JSON.stringify(options),
    },
  };
}
