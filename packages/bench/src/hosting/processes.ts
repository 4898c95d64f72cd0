import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';

const KEPT_OUTPUT_CHARACTERS = 20_000;
/** The unit of times in /proc. */
const TICKS_PER_SECOND = 100;

/** A lasting program that can be killed and started again. */
export class Daemon {
  readonly #command: readonly string[];
  readonly #env: NodeJS.ProcessEnv;
  readonly #ready: RegExp;
  #child: ChildProcess | undefined;
  output = '';

  constructor(command: readonly string[], env: NodeJS.ProcessEnv, ready: RegExp) {
    this.#command = command;
    this.#env = env;
    this.#ready = ready;
  }

  get pid(): number | undefined {
    return this.#child?.pid;
  }

  get running(): boolean {
    return this.#child?.exitCode === null && this.#child.signalCode === null;
  }

  start(): Promise<void> {
    const [program = '', ...parameters] = this.#command;
    const child = spawn(program, parameters, { env: { PATH: process.env.PATH, ...this.#env } });
    this.#child = child;
    this.output = '';
    return new Promise((resolve, reject) => {
      child
        .on('error', reject)
        .on('exit', () => reject(new Error(`${this.#command.join(' ')} ended:\n${this.output}`)));
      for (const stream of [child.stdout, child.stderr]) {
        stream.setEncoding('utf8').on('data', (text: string) => {
          this.output = `${this.output.slice(-KEPT_OUTPUT_CHARACTERS)}${text}`;
          if (this.#ready.test(this.output)) {
            resolve();
          }
        });
      }
    });
  }

  async kill(signal: NodeJS.Signals): Promise<void> {
    if (this.running && this.#child?.kill(signal)) {
      await once(this.#child, 'exit');
    }
  }
}

/** A start time tells a process from a later one with the same id. */
export interface ProcessEntry {
  readonly pid: number;
  readonly parent: number;
  readonly name: string;
  readonly identity: string;
  /** Its processor time, with that of its children that have ended. */
  readonly seconds: number;
}

/** Linux only. It leaves out those that have ended and not been reaped. */
export function listProcesses(): ProcessEntry[] {
  return readdirSync('/proc').flatMap((pid) => {
    const [, name = '', rest = 'Z'] = /^\d+ \((.*)\) (.*)$/s.exec(readProcessFile(pid, 'stat')) ?? [];
    const fields = rest.split(' ');
    const seconds = fields.slice(11, 15).reduce((sum, ticks) => sum + Number(ticks), 0) / TICKS_PER_SECOND;
    return fields[0] === 'Z'
      ? []
      : { pid: Number(pid), parent: Number(fields[1]), name, identity: `${pid} ${fields[19]}`, seconds };
  });
}

export function listDescendants(pid: number | undefined, all = listProcesses()): ProcessEntry[] {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...listDescendants(child.pid, all)]);
}

export function peakMegabytes(pid: number | undefined): number {
  return Number(/VmHWM:\s+(\d+)/.exec(readProcessFile(String(pid), 'status'))?.[1]) / 1024;
}

/** Below the ports of outgoing connections, so that none takes it while its owner is down. */
export function findFreePort(): Promise<number> {
  const port = randomInt(10_000, 20_000);
  return new Promise((resolve) => {
    const server = createServer().on('error', () => resolve(findFreePort()));
    server.listen(port, '127.0.0.1', () => server.close(() => resolve(port)));
  });
}

function readProcessFile(pid: string, name: string): string {
  try {
    return /^\d+$/.test(pid) ? readFileSync(`/proc/${pid}/${name}`, 'utf8') : '';
  } catch {
    return '';
  }
}
