import { spawn, type ChildProcess } from 'node:child_process';
import { writeSync } from 'node:fs';
import { SET_UP_STRETCH } from '@longcheck/protocol/session/overruns';
import type { Subject } from '../driver/subject.ts';
import { after } from '../hook/eventually.ts';
import { Guard } from './guard/guard.ts';
import { runAllowingSetUp } from './guard/set-up.ts';
import { Watchdog } from './watchdog/watchdog.ts';

/** The defaults of `SuiteSettings`, whose schema an ordinary run does not load. */
const DEFAULT_HANG_SECONDS = 5;
const DEFAULT_MEMORY_MEGABYTES = 1024;

/** Far below what any system allows for a variable of the environment. */
const MAX_LABEL_CHARACTERS = 4000;

const STANDARD_ERROR = 2;

/** A shell is ready long before Node would be. The words reach both as data, in a variable. */
const SHELL_WITNESS = ['/bin/sh', '-c', 'read -r line; printf "%s\\n" "$WORDS" >&2'] as const;
const NODE_WITNESS = [
  process.execPath,
  '-e',
  "process.stdin.resume().on('close', () => console.error('%s', process.env.WORDS))",
] as const;

export interface GuardSubjectOptions {
  /** The folder of the built harness. */
  readonly runtime: string;
  readonly hangSeconds?: number | undefined;
  /** A run may outlast `hangSeconds`, in case it does set-up, but not this. Without it, it may not. */
  readonly maxSeconds?: number | undefined;
  readonly memoryMegabytes?: number | undefined;
  /** Names the example. It is printed, as it is, if the run cannot be made to fail in the normal way. */
  readonly label: string;
}

/**
 * For an ordinary test run: a subject whose runs fail, and are not fatal, when they hang, exit, fill memory
 * or leave a rejection behind. Each run starts a thread and a process, so it is for such examples only.
 */
export function guardSubject(subject: Subject, options: GuardSubjectOptions): Subject {
  const { hangSeconds = DEFAULT_HANG_SECONDS, memoryMegabytes = DEFAULT_MEMORY_MEGABYTES } = options;
  const stretch = Math.min(SET_UP_STRETCH, Math.max(1, (options.maxSeconds ?? 0) / hangSeconds));
  const label = options.label.slice(0, MAX_LABEL_CHARACTERS).replaceAll('\0', '\\0');
  return {
    ...subject,
    run(args) {
      const witness = startWitness(`longcheck: the test process died while it replayed ${label}`);
      const watchdog = new Watchdog(options.runtime, { hangSeconds, memoryMegabytes });
      const guard = new Guard(subject, watchdog, {
        interruptible: true,
        patient: true,
        label: () => label,
        late: () => {
          writeSync(STANDARD_ERROR, `longcheck: the error that nothing caught comes from ${label}\n`);
          return false;
        },
      });
      // Only the time of a second run counts, so it matters little that the first may have changed its arguments.
      const stretched = { args, argsAgain: () => args, stretch };
      return after(runAllowingSetUp(guard, guard.subject, stretched), ({ result }) => {
        guard.close();
        watchdog.close();
        witness.kill('SIGKILL');
        return result;
      });
    },
  };
}

/** A process that speaks when its input closes, which happens however this one dies. */
function startWitness(words: string): ChildProcess {
  const [program, ...script] = process.platform === 'win32' ? NODE_WITNESS : SHELL_WITNESS;
  // It holds standard output too, whose end is what a runner waits for.
  const witness = spawn(program, script, { stdio: ['pipe', 'inherit', 'inherit'], env: { WORDS: words } });
  // Without a witness the example still runs.
  witness.on('error', () => undefined);
  witness.unref();
  return witness;
}
