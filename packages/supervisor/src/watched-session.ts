import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeLoadTrouble } from '@longcheck/judge/surroundings';
import type { Symptom } from '@longcheck/protocol/finding';
import {
  channelPaths,
  SESSION_VARIABLE,
  type ChannelPaths,
  type Order,
  type SessionTask,
} from '@longcheck/protocol/session/channel';
import type { Message } from '@longcheck/protocol/session/message';
import { KNOWN_SET_UP_STRETCH } from '@longcheck/protocol/session/overruns';
import { MAX_SLOWDOWN, slowdown } from '@longcheck/protocol/session/slowdown';
import { runnerCommand } from '@longcheck/runners/command';
import { deathSymptom, overrunSymptom, type Death } from './death.ts';
import { Inbox } from './inbox.ts';
import { isAlive } from './kill-tree.ts';
import { FAREWELL_SECONDS, QUIET_SECONDS } from './limits.ts';
import type { Slice } from './options.ts';
import { RunnerProcess } from './runner-process.ts';

const POLL_MILLISECONDS = 25;

export interface SessionPlan {
  readonly instrument: boolean;
  /** By property id. With none, the whole file runs and its properties are only reported. */
  readonly tasks: ReadonlyMap<string, SessionTask>;
  readonly secondLook?: readonly string[];
}

/** Why the supervisor stopped waiting. */
type Stop = 'exited' | 'over' | 'done' | 'stuck' | 'abandoned' | 'quiet' | 'flooded';

/** One start of the test runner on one file, watched from outside. */
export class WatchedSession {
  /** Set once `messages` has ended. */
  death: Death | undefined;
  /** What kept the file from running, other than a property. Set once `messages` has ended. */
  trouble: { readonly message: string; readonly output: string } | undefined;
  output = '';
  /** A run may have damaged the process, which then leaves its other tasks undone. */
  isSpent = false;

  readonly #slice: Slice;
  readonly #plan: SessionPlan;
  readonly #waiting: Set<string>;
  #testsStarted = false;
  #active: { readonly propertyId: string; readonly pid: number } | undefined;
  #lastWords: { readonly symptom: Symptom; readonly tree?: string | undefined } | undefined;
  #stuck: Symptom | undefined;
  #heardAt = performance.now();
  #doneAt: number | undefined;
  #orphanedAt: number | undefined;

  constructor(slice: Slice, plan: SessionPlan) {
    this.#slice = slice;
    this.#plan = plan;
    this.#waiting = new Set(plan.tasks.keys());
  }

  /** Whether the latest message came while a property was at its task. */
  get isInTask(): boolean {
    return this.#active !== undefined;
  }

  /** Starts the runner. However the iteration ends, no process and no file is left. */
  async *messages(): AsyncGenerator<Message> {
    const folder = mkdtempSync(join(tmpdir(), 'longcheck-'));
    const paths = channelPaths(folder);
    const inbox = new Inbox(paths.messages);
    try {
      const runner = this.#start(folder, paths);
      let stop: Stop | undefined;
      try {
        do {
          await sleep(POLL_MILLISECONDS);
          yield* this.#take(inbox);
          stop = this.#stop(runner, inbox);
        } while (stop === undefined);
      } finally {
        await runner.end();
      }
      yield* this.#take(inbox);
      this.output = runner.output.text();
      this.death = this.#deathOf(stop, runner, paths);
      const message = this.#troubleOf(stop, runner, inbox);
      this.trouble = message === undefined ? undefined : { message, output: this.output };
    } finally {
      inbox.close();
      rmSync(folder, { recursive: true, force: true });
    }
  }

  #start(folder: string, paths: ChannelPaths): RunnerProcess {
    const { root, runtime, file, settings } = this.#slice;
    const { instrument, secondLook, tasks } = this.#plan;
    const order: Order = {
      runtime,
      supervisorPid: process.pid,
      limits: { hangSeconds: settings.hangSeconds, memoryMegabytes: settings.memoryMegabytes },
      tasks: Object.fromEntries(tasks),
    };
    writeFileSync(paths.order, JSON.stringify(order));
    writeFileSync(paths.journal, '');
    const command = runnerCommand({ root, runtime, file, settings, instrument, secondLook });
    return new RunnerProcess({ ...command, env: { ...command.env, [SESSION_VARIABLE]: folder } });
  }

  *#take(inbox: Inbox): Generator<Message> {
    for (const message of inbox.read()) {
      this.#note(message);
      yield message;
      this.#heardAt = performance.now();
    }
  }

  #note(message: Message): void {
    switch (message.type) {
      case 'test-started':
        this.#testsStarted = true;
        break;
      case 'began':
        this.#testsStarted = true;
        this.#active = message;
        break;
      case 'ended':
        this.#active = undefined;
        if ((this.#waiting.delete(message.propertyId) && this.#waiting.size === 0) || this.isSpent) {
          this.#doneAt = performance.now();
        }
        break;
      case 'spent':
        this.isSpent = true;
        if (this.#active === undefined) {
          this.#doneAt ??= performance.now();
        }
        break;
      case 'last-words':
        this.#lastWords = message;
        break;
      case 'stuck':
        this.#stuck = overrunSymptom(this.#slice, message.overrun);
        break;
      default:
        break;
    }
  }

  #stop(runner: RunnerProcess, inbox: Inbox): Stop | undefined {
    if (this.#slice.isOver()) {
      return 'over';
    }
    if (this.#stuck !== undefined) {
      return 'stuck';
    }
    if (runner.exit !== undefined) {
      return 'exited';
    }
    if (inbox.full) {
      return 'flooded';
    }
    // Some runners wait for ever for a worker that has died.
    if (this.#active !== undefined && !isAlive(this.#active.pid)) {
      this.#orphanedAt ??= performance.now();
    }
    if (hasPassed(this.#orphanedAt, FAREWELL_SECONDS)) {
      return 'abandoned';
    }
    if (hasPassed(this.#doneAt, FAREWELL_SECONDS)) {
      return 'done';
    }
    // A run's own limit is the watchdog's to apply, however slow the machine.
    const quietSeconds =
      QUIET_SECONDS + MAX_SLOWDOWN * KNOWN_SET_UP_STRETCH * this.#slice.settings.hangSeconds;
    return hasPassed(this.#heardAt, quietSeconds) ? 'quiet' : undefined;
  }

  #deathOf(stop: Stop, runner: RunnerProcess, paths: ChannelPaths): Death | undefined {
    if (this.#active === undefined || stop === 'over') {
      return undefined;
    }
    const { propertyId } = this.#active;
    if (stop === 'quiet' || stop === 'flooded') {
      return { propertyId, symptom: undefined, tree: undefined };
    }
    const signal = stop === 'exited' ? (runner.exit?.signal ?? null) : null;
    const [journalled] = readFileSync(paths.journal, 'ascii').split('\n', 1);
    return {
      propertyId,
      symptom: this.#lastWords?.symptom ?? this.#stuck ?? deathSymptom(this.#slice, this.output, signal),
      tree: this.#lastWords?.tree ?? (journalled === '' ? undefined : journalled),
    };
  }

  #troubleOf(stop: Stop, runner: RunnerProcess, inbox: Inbox): string | undefined {
    if (inbox.fault !== undefined) {
      return `The test process sent a message that Longcheck cannot read. ${inbox.fault}`;
    }
    if (this.#active !== undefined || this.#doneAt !== undefined || stop === 'over') {
      return undefined;
    }
    const { exit } = runner;
    if (stop !== 'exited' || exit === undefined) {
      return `The file stalled outside any property, and was stopped after ${QUIET_SECONDS} s or more. Look for a test or an import that never ends.`;
    }
    if (!this.#testsStarted && !exit.clean) {
      const cause = describeLoadTrouble(this.output) ?? '';
      return `The file did not load: the test runner ${exit.how} before any test began. ${cause}`.trimEnd();
    }
    return exit.signal === null ? undefined : `The test runner ${exit.how} outside any property.`;
  }
}

function hasPassed(since: number | undefined, seconds: number): boolean {
  const milliseconds = since === undefined ? 0 : performance.now() - since;
  return milliseconds > seconds * 1000 && milliseconds > seconds * 1000 * slowdown();
}
