import { readLines } from './files.ts';
import type { Files } from './files.ts';

/** Ordered by round and then by value, so two writes that pick the same round still have an order. */
export interface Version {
  round: number;
  value: number;
}

export type Message =
  | { type: 'query'; request: number }
  | { type: 'store'; request: number; version: Version }
  | { type: 'reply'; request: number; version: Version };

export interface Host {
  nodes: readonly number[];
  disk: Files;
  send: (to: number, message: Message) => void;
  onMessage: (listener: (message: Message, from: number) => Promise<void>) => void;
}

export function compare(left: Version, right: Version): number {
  return left.round - right.round || left.value - right.value;
}

function newest(versions: Version[]): Version {
  return versions.reduce((best, version) => (compare(version, best) > 0 ? version : best));
}

/** One replica of a register, by the majority algorithm of Attiya, Bar-Noy and Dolev. */
export class Replica {
  /** The newest version that is safe on this node's disk. */
  version: Version = { round: 0, value: 0 };
  private readonly host: Host;
  private readonly waiting = new Map<number, (from: number, version: Version) => void>();

  constructor(host: Host) {
    this.host = host;
  }

  async start(): Promise<this> {
    this.version = newest([this.version, ...(await readLines<Version>(this.host.disk, 'versions'))]);
    this.host.onMessage((message, from) => this.receive(message, from));
    return this;
  }

  async write(value: number): Promise<void> {
    const { round } = newest(await this.ask());
    await this.ask({ round: round + 1, value });
  }

  async read(): Promise<number> {
    const replies = await this.ask();
    const version = newest(replies);
    if (!this.isSettled(version, replies)) await this.ask(version);
    return version.value;
  }

  /** A version that a majority has needs no writing back: every later read will see it. */
  protected isSettled(version: Version, replies: Version[]): boolean {
    return replies.every((reply) => compare(reply, version) === 0);
  }

  /** Asks all nodes for their version, after storing this one if given, and waits for a majority. */
  private ask(version?: Version): Promise<Version[]> {
    // Random, so that a late reply to this node's previous life is not mistaken for one to this request.
    const request = Math.random();
    const replies = new Map<number, Version>();
    return new Promise((resolve) => {
      this.waiting.set(request, (from, reply) => {
        replies.set(from, reply);
        if (replies.size <= this.host.nodes.length / 2) return;
        this.waiting.delete(request);
        resolve([...replies.values()]);
      });
      for (const node of this.host.nodes) {
        this.host.send(node, version ? { type: 'store', request, version } : { type: 'query', request });
      }
    });
  }

  private async receive(message: Message, from: number): Promise<void> {
    if (message.type === 'reply') return this.waiting.get(message.request)?.(from, message.version);
    if (message.type === 'store' && compare(message.version, this.version) > 0) {
      await this.host.disk.append('versions', `\n${JSON.stringify(message.version)}`);
      await this.host.disk.sync('versions');
      this.version = newest([this.version, message.version]);
    }
    this.host.send(from, { type: 'reply', request: message.request, version: this.version });
  }
}
