import { createHook } from 'node:async_hooks';
import { scopes, type RunScope } from './process-events.ts';

/** Timers, requests, sockets and processes. Node gives up other resources only when it collects them. */
const ENDS_BY_ITSELF = /^(Timeout|Immediate|TCPWRAP|PROCESSWRAP)$|REQ|CONNECT/;

interface Resource {
  hasRef?(): boolean | undefined;
}

/** Knows which of the timers and I/O that one run started have not ended. It slows every promise down. */
export class Leftovers {
  readonly #pending = new Map<number, Resource>();
  #scope: RunScope | undefined;
  readonly #hook = createHook({
    init: (id, type, _trigger, resource: Resource) => {
      if (type !== 'PROMISE' && ENDS_BY_ITSELF.test(type) && scopes.getStore() === this.#scope) {
        this.#pending.set(id, resource);
      }
    },
    destroy: (id) => {
      this.#pending.delete(id);
    },
  });

  /** Forgets the previous run, and follows this one. */
  follow(scope: RunScope): void {
    this.#pending.clear();
    this.#scope = scope;
    this.#hook.enable();
  }

  stop(): void {
    this.#pending.clear();
    this.#hook.disable();
  }

  any(): boolean {
    return this.#pending.size > 0 && [...this.#pending.values()].some((each) => each.hasRef?.() ?? true);
  }
}
