import { closeSync, openSync, writeSync } from 'node:fs';
import { formatMessage, type ChannelPaths } from '@longcheck/protocol/session/channel';
import type { Message } from '@longcheck/protocol/session/message';

/** The test process's end of the channel. What it is given has left the process when it returns. */
export class Outbox {
  readonly #messages: number;
  readonly #journal: number;
  readonly #claims: string;

  constructor(paths: ChannelPaths) {
    this.#messages = openSync(paths.messages, 'a');
    this.#journal = openSync(paths.journal, 'r+');
    this.#claims = paths.claims;
  }

  send(message: Message): void {
    const bytes = Buffer.from(formatMessage(message));
    for (let written = 0; written < bytes.length;) {
      written += writeSync(this.#messages, bytes, written);
    }
  }

  /** True for the first to ask. A runner may run one file several times, and at once, as Vitest's projects do. */
  claim(propertyId: string): boolean {
    try {
      closeSync(openSync(`${this.#claims}${propertyId}`, 'wx'));
      return true;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EEXIST') {
        return false;
      }
      throw error;
    }
  }

  /** Keeps only the latest tree, in one system call of about 2 µs. */
  journal(tree: string): void {
    writeSync(this.#journal, `${tree}\n`, 0);
  }
}
