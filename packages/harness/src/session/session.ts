import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { installProbes } from '@longcheck/instrument/probes/install';
import type { CoverableFile, CoveredFile } from '@longcheck/protocol/coverage';
import {
  channelPaths,
  SESSION_VARIABLE,
  type Order,
  type SessionTask,
} from '@longcheck/protocol/session/channel';
import { currentEnvironment } from '../driver/environment.ts';
import type { Eventually, Subject } from '../driver/subject.ts';
import { after, recovering } from '../hook/eventually.ts';
import type { CaughtProperty, JobHandler } from '../hook/job-handler.ts';
import { noteRunnerListeners } from './guard/process-events.ts';
import { Outbox } from './outbox.ts';
import { realmOf } from './realm.ts';
import type { Aftermath } from './tasks/aftermath.ts';
import { runReplay } from './tasks/replay-task.ts';
import { runSearch } from './tasks/search-task.ts';
import { runShrink } from './tasks/shrink-task.ts';
import { TaskFrame, type GuardManner } from './tasks/task-frame.ts';
import { Watchdog } from './watchdog/watchdog.ts';

// Taken before the suite loads, which may replace the environment.
const folder = process.env[SESSION_VARIABLE];

/** Takes up the supervisor's order, in the process or thread that runs the tests. */
export function openSession(): JobHandler {
  if (folder === undefined) {
    throw new Error(`${SESSION_VARIABLE} is not set: only Longcheck's supervisor can start a job.`);
  }
  noteRunnerListeners();
  return new Session(folder);
}

class Session implements JobHandler {
  readonly #order: Order;
  readonly #outbox: Outbox;
  readonly #messagesPath: string;
  readonly #tasks: Map<string, SessionTask>;
  readonly #told = new Set<string>();
  /** Of the tasks so far. An error can come from one after it has ended. */
  readonly #aftermaths: Aftermath[] = [];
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
    // The supervisor gives the tasks that are left to a clean process.
    if ((task === undefined && this.#tasks.size > 0) || this.#aftermaths.some(({ isSpent }) => isSpent)) {
      return undefined;
    }
    this.#outbox.send({ type: 'event', event: { type: 'property', property: info } });
    return task !== undefined && this.#outbox.claim(info.id) ? this.#perform(subject, task) : undefined;
  }

  #perform(subject: Subject, task: SessionTask): Eventually<void> {
    const { runtime, limits, supervisorPid } = this.#order;
    const propertyId = subject.id;
    this.#watchdog ??= new Watchdog(runtime, limits, {
      pid: supervisorPid,
      messagesPath: this.#messagesPath,
    });
    const frame = new TaskFrame(subject, this.#outbox, this.#watchdog, mannerOf(task));
    this.#aftermaths.push(frame.aftermath);
    this.#outbox.journal('');
    this.#outbox.send({
      type: 'began',
      propertyId,
      pid: process.pid,
      environment: currentEnvironment(),
      variables: Object.keys(realmOf(subject).process.env),
    });
    const end = (error: string | undefined): void => {
      frame.close();
      if (task.type === 'search') {
        this.#sendSources();
      }
      this.#outbox.send({ type: 'ended', propertyId, error });
    };
    const fault = recovering<string | undefined>(
      () => after(run(frame, task), () => undefined),
      (error) => inspect(error),
    );
    return after(fault, end);
  }

  /** Says only what is new, since a file may have hundreds of properties. */
  #sendSources(): void {
    const sources = installProbes().sources();
    const files = sources.files.filter((file) => this.#isNews(file));
    const loaded = sources.loaded.filter((file) => this.#isNews(file));
    if (files.length > 0 || loaded.length > 0) {
      this.#outbox.send({ type: 'event', event: { type: 'sources', files, loaded } });
    }
  }

  #isNews(file: CoverableFile | CoveredFile): boolean {
    const told = this.#told.size;
    return this.#told.add(JSON.stringify(file)).size > told;
  }
}

function mannerOf(task: SessionTask): GuardManner {
  switch (task.type) {
    case 'search':
      return { interruptible: task.interruptible, patient: false };
    case 'shrink':
      return { interruptible: true, patient: true };
    case 'replay':
      return { interruptible: true, patient: true };
  }
}

function run(frame: TaskFrame, task: SessionTask): Eventually<void> {
  switch (task.type) {
    case 'search':
      return runSearch(frame, task);
    case 'shrink':
      return runShrink(frame, task);
    case 'replay':
      return runReplay(frame, task);
  }
}
