import { join } from 'node:path';
import type { Example } from '../example.ts';
import type { Symptom } from '../finding.ts';
import type { Assignment } from '../slice.ts';
import type { Message } from './message.ts';
import type { Limits } from './overruns.ts';

/**
 * Names a folder that the supervisor made for one test process. Files reach any pool of any runner, can be
 * written synchronously, and are out of the way of whatever the suite prints.
 */
export const SESSION_VARIABLE = 'LONGCHECK_SESSION';

export interface ChannelPaths {
  /** An `Order`, as JSON. */
  readonly order: string;
  /** `Message`s, as JSON Lines. */
  readonly messages: string;
  /** Its first line is the tree of the latest run, or empty. */
  readonly journal: string;
  /** With a property's id after it, names a file that exists once its task has been taken. */
  readonly claims: string;
}

export function channelPaths(folder: string): ChannelPaths {
  return {
    order: join(folder, 'order.json'),
    messages: join(folder, 'messages.jsonl'),
    journal: join(folder, 'journal'),
    claims: join(folder, 'claim-'),
  };
}

export function formatMessage(message: Message): string {
  return `${JSON.stringify(message)}\n`;
}

/** An input that killed its process was never printed. */
export type ReplayInput = Pick<Example, 'tree'> & Partial<Example>;

export interface SearchTask {
  readonly type: 'search';
  readonly assignment: Assignment;
  readonly seed: number;
  readonly grow: boolean;
  /** An earlier process got stuck where there is no instrumentation. */
  readonly interruptible: boolean;
  /** From this run on, each input is written down before it runs. */
  readonly journalFrom: number | null;
  /** Trees that are known to kill the process. */
  readonly avoid: readonly string[];
  /** Trees that are known to set off slow set-up, and are run before the search. */
  readonly warmUp: readonly string[];
}

export interface ReplayTask {
  readonly type: 'replay';
  readonly inputs: readonly ReplayInput[];
  readonly withControls: boolean;
  readonly throughFailures: boolean;
}

export interface ShrinkTask {
  readonly type: 'shrink';
  readonly tree: string;
  readonly symptom: Symptom;
  /** Whether each candidate that earlier processes tried still failed. */
  readonly answers: readonly boolean[];
}

export type SessionTask = SearchTask | ReplayTask | ShrinkTask;

/** All that one test process is asked to do. Other properties are only reported. */
export interface Order {
  readonly runtime: string;
  readonly supervisorPid: number;
  readonly limits: Limits;
  /** By property id. */
  readonly tasks: Readonly<Record<string, SessionTask>>;
}
