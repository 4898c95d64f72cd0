import { constants } from 'node:os';
import spawn from 'cross-spawn';
import { CommandError, codeOf, messageOf } from './errors.ts';

export interface Command {
  readonly command: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** A shell's status for a process that a signal ended is this plus the signal's number. */
const SIGNAL_STATUS = 128;

/** Runs a command on this terminal, and gives its exit status as a shell would. */
export async function runInForeground({ command, cwd, env }: Command): Promise<number> {
  const [program = '', ...args] = command;
  const child = spawn(program, args, { cwd, env, stdio: 'inherit' });
  // A terminal sends Ctrl-C to the child as well, and many runners take a second one for "quit at once".
  const forward = (signal: NodeJS.Signals): void => {
    if (signal !== 'SIGINT' || !process.stdin.isTTY) {
      child.kill(signal);
    }
  };
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  signals.forEach((signal) => process.on(signal, forward));
  try {
    return await new Promise((resolve, reject) => {
      child.on('error', reject);
      child.on('exit', (status, signal) =>
        resolve(status ?? SIGNAL_STATUS + constants.signals[signal ?? 'SIGKILL']),
      );
    });
  } catch (error) {
    const reason = codeOf(error) === 'ENOENT' ? 'there is no such program' : messageOf(error);
    throw new CommandError(
      `Cannot run ${program}: ${reason}.`,
      'Give each word of the command as its own argument.',
    );
  } finally {
    signals.forEach((signal) => process.off(signal, forward));
  }
}
