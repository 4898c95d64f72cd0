import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import type { Eventually, Subject } from '../driver/subject.ts';
import type { CaughtProperty, JobHandler } from '../hook/job-handler.ts';
import { installProbes } from '../probes/install.ts';
import { channelPaths, SESSION_VARIABLE } from './channel.ts';
import type { Order, Task } from './channel.ts';
import { andFinally } from './eventually.ts';
import { Outbox } from './outbox.ts';
import { runReplay } from './tasks/replay-task.ts';
import { runSearch } from './tasks/search-task.ts';
import { runShrink } from './tasks/shrink-task.ts';
import { TaskFrame } from './tasks/task-frame.ts';
import type { GuardManner } from './tasks/task-frame.ts';
import { Watchdog } from './watchdog/watchdog.ts';

// Taken before the suite loads, which may replace the environment.
const folder = process.env[SESSION_VARIABLE];

/** Takes up the supervisor's order, in the process or thread that runs the tests. */
export function openSession(): JobHandler {
  if (folder === undefined) {
    throw new Error(`${SESSION_VARIABLE} is not set: only Longcheck's supervisor can start a job.`);
  }
  return new Session(folder);
}

class Session implements JobHandler {
  readonly #order: Order;
  readonly #outbox: Outbox;
  readonly #messagesPath: string;
  readonly #tasks: Map<string, Task>;
  #watchdog: Watchdog | undefined;

  constructor(channel: string) {
    const paths = channelPaths(channel);
    this.#order = JSON.parse(readFileSync(paths.order, 'utf8')) as Order;
    this.#outbox = new Outbox(paths);
    this.#messagesPath = paths.messages;
    this.#tasks = new Map(Object.entries(this.#order.tasks));
  }

  testStarted(): void {
    this.#outbox.send({ type: 'test-started' });
  }

  doubt(propertyId: string): void {
    this.#outbox.send({ type: 'doubt', propertyId });
  }

  unsearchable(name: string, reason: string, propertyId?: string): void {
    if (propertyId !== undefined) {
      this.#outbox.send({ type: 'withdrawn', propertyId });
    }
    this.#outbox.send({ type: 'event', event: { type: 'unsearchable', name, reason } });
  }

  property({ info, subject }: CaughtProperty): Eventually<void> {
    const task = this.#tasks.get(info.id);
    if (task === undefined && this.#tasks.size > 0) {
      return undefined;
    }
    this.#outbox.send({ type: 'event', event: { type: 'property', property: info } });
    return task !== undefined && this.#outbox.claim(info.id) ? this.#perform(subject, task) : undefined;
  }

  #perform(subject: Subject, task: Task): Eventually<void> {
    const { runtime, limits, supervisorPid } = this.#order;
    const propertyId = subject.id;
    this.#watchdog ??= new Watchdog(runtime, limits, {
      pid: supervisorPid,
      messagesPath: this.#messagesPath,
    });
    const frame = new TaskFrame(subject, this.#outbox, this.#watchdog, mannerOf(task));
    this.#outbox.journal('');
    this.#outbox.send({ type: 'began', propertyId, pid: process.pid });
    return andFinally(
      () => run(frame, task),
      (error) => {
        frame.guard.close();
        if (task.type === 'search') {
          this.#sendSources();
        }
        this.#outbox.send({
          type: 'ended',
          propertyId,
          ...(error !== undefined && { error: inspect(error) }),
        });
      },
    );
  }

  #sendSources(): void {
    const sources = installProbes().sources();
    if (sources.files.length > 0 || sources.loaded.length > 0) {
      this.#outbox.send({ type: 'event', event: { type: 'sources', ...sources } });
    }
  }
}

function mannerOf(task: Task): GuardManner {
  switch (task.type) {
    case 'search':
      return { interruptible: task.interruptible, patient: false, learns: true };
    case 'shrink':
      return { interruptible: true, patient: true, learns: true };
    case 'replay':
      return { interruptible: true, patient: true, learns: false };
  }
}

function run(frame: TaskFrame, task: Task): Eventually<void> {
  switch (task.type) {
    case 'search':
      return runSearch(frame, task);
    case 'shrink':
      return runShrink(frame, task);
    case 'replay':
      return runReplay(frame, task);
  }
}
