import { errorMonitor, type EventEmitter } from 'node:events';
import { Server, Socket } from 'node:net';
import { normalAddress } from '@longcheck/judge/surroundings/lacks';
import { lackIn } from './errors.ts';

/** A test may start a server on a new port for each run. */
export const MAX_ADDRESSES = 64;

type Connect = (this: Socket, ...args: unknown[]) => Socket;

const sockets = Socket.prototype as { connect: Connect };
const activeHandles = (process as { _getActiveHandles?(): unknown[] })._getActiveHandles?.bind(process);

function remember(addresses: Set<string>, address: string): void {
  addresses.delete(address);
  addresses.add(address);
  if (addresses.size > MAX_ADDRESSES) {
    addresses.delete(addresses.values().next().value ?? '');
  }
}

function peerOf({ remoteAddress, remotePort }: Socket): string | undefined {
  return remoteAddress === undefined ? undefined : normalAddress(`${remoteAddress}:${remotePort}`);
}

/** Where the process listens, and whom it is connected to, from before the property began. */
function openAddresses(): string[] {
  return (activeHandles?.() ?? []).flatMap((handle) => {
    if (handle instanceof Server) {
      const address = handle.address();
      return typeof address === 'string' ? address : `localhost:${address?.port}`;
    }
    return (handle instanceof Socket ? peerOf(handle) : undefined) ?? [];
  });
}

/**
 * Notes which addresses answer, since code may catch a network's error and fail in its own words. Node 20's
 * diagnostics channel leaves out TLS sockets, so this wraps the method that all of them call.
 */
export class Connections {
  readonly reached = new Set(openAddresses().slice(0, MAX_ADDRESSES));
  /** In the latest run. */
  readonly unreached = new Set<string>();
  readonly #original = sockets.connect;
  readonly #watching: Connect;

  constructor() {
    const { reached, unreached } = this;
    const original = this.#original;
    this.#watching = function connect(...args) {
      const [target] = args.flat();
      const path = typeof target === 'string' ? target : (target as { path?: unknown } | undefined)?.path;
      const onError = (error: unknown): void => {
        const lack = lackIn(error);
        if (lack?.kind === 'network') {
          remember(unreached, lack.name);
        }
      };
      (this as EventEmitter).once(errorMonitor, onError).once('connect', () => {
        this.off(errorMonitor, onError);
        remember(reached, peerOf(this) ?? String(path));
      });
      return original.apply(this, args);
    };
    Reflect.set(sockets, 'connect', this.#watching);
  }

  beginRun(): void {
    if (this.unreached.size > 0) {
      this.unreached.clear();
    }
  }

  close(): void {
    if (sockets.connect === this.#watching) {
      Reflect.set(sockets, 'connect', this.#original);
    }
  }
}
